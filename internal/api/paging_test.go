package api_test

import (
	"fmt"
	"net/http"
	"strconv"
	"strings"
	"testing"

	"terraform-provider-unifiedassurance/internal/access"
	"terraform-provider-unifiedassurance/internal/api"
	"terraform-provider-unifiedassurance/internal/dev/testbed"
	"terraform-provider-unifiedassurance/internal/dialects"
	"terraform-provider-unifiedassurance/internal/sandbox"
	"terraform-provider-unifiedassurance/internal/transport"
)

// listing serves roles numbered from first to last, as page picks them for a request's start and limit.
func listing(t *testing.T, total int, page func(start, limit int) (first, last int)) *api.Client {
	return clientFor(t, func(w http.ResponseWriter, r *http.Request) {
		start, _ := strconv.Atoi(r.FormValue("start"))
		limit, _ := strconv.Atoi(r.FormValue("limit"))
		first, last := page(start, limit)
		if last-first > 50 {
			w.Header().Set("Content-Length", fmt.Sprint(65<<20))
		}
		var records []string
		for id := first; id <= min(last, total); id++ {
			records = append(records, fmt.Sprintf(`{"RoleID":%d}`, id))
		}
		_, _ = fmt.Fprintf(w, `{"success":true,"total":%d,"data":[%s]}`, total, strings.Join(records, ","))
	})
}

func TestList_ReadsEveryPage(t *testing.T) {
	for name, page := range map[string]func(start, limit int) (int, int){
		"cut at one":              func(start, _ int) (int, int) { return start + 1, start + 1 },
		"cut at seven":            func(start, _ int) (int, int) { return start + 1, start + 7 },
		"paging ignored":          func(_, _ int) (int, int) { return 1, 25 },
		"too large at full limit": func(start, limit int) (int, int) { return start + 1, start + limit },
	} {
		roles, err := listing(t, 25, page).Roles.List(t.Context())
		testbed.Must(t, err)
		testbed.Equal(t, name, len(roles), 25)
	}
}

func TestList_ShortListIsAnError(t *testing.T) {
	for _, page := range []func(start, limit int) (int, int){
		func(_, _ int) (int, int) { return 1, 20 },
		func(_, _ int) (int, int) { return 1, 1 },
		func(start, _ int) (int, int) { return start + 1, 10 },
		func(_, _ int) (int, int) { return 1, 0 },
	} {
		_, err := listing(t, 25, page).Roles.List(t.Context())
		wantCause(t, err, transport.Incomplete)
	}
	for _, body := range []string{`{"success":true,"data":[]}`, `{"success":true,"total":3}`, `{"success":true,"total":1,"data":[{}]}`} {
		_, err := replying(t, 200, body).Roles.List(t.Context())
		wantCause(t, err, transport.Unreadable)
	}
}

func TestListWhere_NameStaysText(t *testing.T) {
	const name = `a+b & "c"; 100% \ #?/ 運用`
	bed := testbed.New(t)
	id := bed.SaveRole(sandbox.Role{Name: name})
	roles, err := bed.Client().Roles.ListWhere(t.Context(), api.FieldRoleName, name)
	testbed.Must(t, err)
	testbed.Equal(t, "roles", roles, []api.Role{{ID: access.ID(id), Name: name, Rows: api.Rows{}}})
}

func TestList_IsCompleteInEveryPagingDialect(t *testing.T) {
	for mix := range 32 {
		options := sandbox.Options{UnstableOrder: mix&16 != 0}
		for bit, answer := range []dialects.Answer{dialects.StartPages, dialects.SortRefused, dialects.ListsCut, dialects.Refusal200} {
			if mix>>bit&1 != 0 {
				options.Dialect = append(options.Dialect, answer)
			}
		}
		t.Run(fmt.Sprint(options.Dialect, options.UnstableOrder), func(t *testing.T) {
			t.Parallel()
			bed := testbed.With(t, options)
			for range 246 {
				bed.SaveRole(sandbox.Role{})
			}
			roles, err := bed.Client().Roles.List(t.Context())
			// Short pages in no order may never add up.
			if err != nil && options.UnstableOrder && options.Dialect.Has(dialects.SortRefused) && options.Dialect.Has(dialects.ListsCut) {
				wantCause(t, err, transport.Incomplete)
				return
			}
			testbed.Must(t, err)
			distinct := map[access.ID]bool{}
			for _, role := range roles {
				distinct[role.ID] = true
			}
			testbed.Equal(t, "roles, and distinct ones", []int{len(roles), len(distinct)}, []int{251, 251})
			if mix == 0 {
				testbed.Equal(t, "requests", len(bed.TakeRequests()), 3)
			}
			if !options.Dialect.Has(dialects.SortRefused) && len(bed.TakeRequests()) > 150 {
				t.Error("the pages were not sorted")
			}
		})
	}
}
