package api

import (
	"net/url"
	"slices"
	"strings"
	"testing"
	"unicode"

	"terraform-provider-unifiedassurance/internal/access"
	"terraform-provider-unifiedassurance/internal/transport"

	"pgregory.net/rapid"
)

// Whatever is added and deleted between pages, a record that stays is never missed.
func TestPager_MissesNoRecord(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		var list []Group
		var lastID access.ID
		add := func() {
			lastID++
			list = append(list, Group{ID: lastID})
		}
		for range rapid.IntRange(0, 30).Draw(t, "records") {
			add()
		}
		original, size := lastID, rapid.IntRange(2, 6).Draw(t, "page size")
		p := newPager[Group](size)
		p.startCountsPages = size > 4 && rapid.Bool().Draw(t, "start counts pages")
		next := func() []Group {
			at := p.window()
			if p.startCountsPages {
				at.start *= at.limit
			}
			return list[min(at.start, len(list)):min(at.start+at.limit, len(list))]
		}
		for edits := 8; !p.add(next(), len(list)); edits-- {
			if p.isStuck() {
				t.Fatalf("gave up: %+v", p)
			}
			for range rapid.IntRange(0, min(max(edits, 0), len(list), 3)).Draw(t, "deletions") {
				at := rapid.IntRange(0, len(list)-1).Draw(t, "at")
				list = slices.Delete(list, at, at+1)
				if rapid.Bool().Draw(t, "replaced") {
					add()
				}
			}
		}
		for _, record := range list {
			if record.ID <= original && !p.seen[record.ID] {
				t.Fatalf("missed %d", record.ID)
			}
		}
	})
}

func FuzzEnvelope(f *testing.F) {
	for _, seed := range []string{
		`{"success":true,"total":"1","data":[{"RoleID":7,"RoleName":1,"Permissions":[{"ReadFlag":"1"}]}]}`,
		`{"success":false,"message":"<b>x\u001b[0m","errors":[{"RoleName":["a"]},3,null]}`,
		`{"success":true,"data":{}}`, `<html>s3cret-word`, "s3cret\x1b[0m-word", `null`, ``, "\xff\x00",
	} {
		f.Add(200, []byte(seed))
		f.Add(302, []byte(seed))
	}
	client := transport.New(transport.Config{Endpoint: &url.URL{}, Password: "s3cret-word"})
	f.Fuzz(func(t *testing.T, status int, body []byte) {
		_, failure := decodeReply[Role](client, transport.Reply{Status: status, Body: body})
		if failure == nil {
			if status/100 != 2 || len(body) < len(`{"success":1}`) {
				t.Fatal("a failure passed for a success")
			}
			return
		}
		text := strings.ReplaceAll(failure.Error(), "\n", " ")
		if strings.ContainsFunc(text, unicode.IsControl) || strings.Contains(text, "s3cret-word") || len([]rune(text)) > 5000 {
			t.Fatalf("unfit to show: %q", text)
		}
	})
}
