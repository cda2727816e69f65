package access_test

import (
	"strconv"
	"strings"
	"testing"

	"terraform-provider-unifiedassurance/internal/access"
	"terraform-provider-unifiedassurance/internal/dev/testbed"
	"terraform-provider-unifiedassurance/internal/sandbox"
)

const (
	devices = "device/Devices"
	zones   = "device/Zones"
	super   = "global/SUPER"
)

type rows = sandbox.Grants

var grants = testbed.Grants

func TestValidateName_FollowsTheNamingRule(t *testing.T) {
	for _, name := range []string{"US1234", "US+1234", "US_1234", "1.5", "1e5", "++1", "12 34", "+", "١٢٣", "運用"} {
		testbed.Must(t, access.RoleKind.ValidateName(name))
	}
	for name, says := range map[string]string{
		"1234": "integer", "+1234": "integer", "-1234": "integer", "007": "integer", strings.Repeat("9", 80): "integer",
		"": "blank", " \t": "blank", " NOC": "whitespace", "NOC\n": "whitespace", "NOC\u00a0": "whitespace",
	} {
		testbed.Fails(t, access.RoleKind.ValidateName(name), says)
	}
}

func TestParseOperation_SuggestsAnOperation(t *testing.T) {
	for flag, meant := range map[string]string{"updte": "update", "Read": "read", "ReadFlag": "read", "delete_flag": "delete", "EXECUTE": "execute", "exec": "execute"} {
		_, err := access.ParseOperation(devices, flag)
		testbed.Fails(t, err, devices, `Did you mean "`+meant+`"?`)
	}
	_, err := access.ParseOperation(devices, "administer")
	testbed.Fails(t, err, "create, read, update, delete and execute")
	testbed.Omits(t, err.Error(), "Did you mean")
}

func TestSuggestKey_FindsACloseKey(t *testing.T) {
	keys := []access.Key{devices, "deviceNavigation/Devices", zones, "navigation/Bookmarks", super, "AAA/Roles"}
	for key, meant := range map[access.Key]string{
		"device/Device": devices, "DEVICE/devices": devices, "devices/Devices": devices, "AAA/Zones": zones, "vision/Bookmarks": "navigation/Bookmarks", "global/super": super,
	} {
		testbed.Says(t, access.SuggestKey(key, keys), `Did you mean "`+meant+`"?`)
	}
}

func TestLockout_NamesWhatTheProviderNeeds(t *testing.T) {
	prior := grants(rows{"AAA/Roles": "crud"})
	testbed.Fails(t, access.LockoutWarning("R", prior, nil), "read and update")
	testbed.Fails(t, access.LockoutWarning("R", prior, grants(rows{"AAA/Roles": "r"})), "takes update on")
	testbed.Equal(t, "without create and delete", access.LockoutWarning("R", prior, grants(rows{"AAA/Roles": "ru"})), nil)
}

func FuzzKey(f *testing.F) {
	for key, valid := range map[access.Key]bool{
		devices: true, "a b/c d": true, "Devices": false, "/x": false, "x/": false, "a/b/c": false, "a /b": false, "a/b\n": false, "": false,
	} {
		testbed.Equal(f, string(key), key.Validate() == nil, valid)
		f.Add(string(key))
	}
	f.Fuzz(func(t *testing.T, text string) {
		key := access.Key(text)
		id, err := access.ParseGrantID("7/" + text)
		testbed.Equal(t, "usable in a grant ID", err == nil, key.Validate() == nil)
		if err == nil {
			testbed.Equal(t, "parts", id.Key.Package()+"/"+id.Key.Name(), text)
			testbed.Equal(t, "slashes", strings.Count(id.String(), "/"), 2)
		}
	})
}

func FuzzImportID(f *testing.F) {
	for text, want := range map[string]access.ID{
		"7": 7, "007": 7, "2147483647": 2147483647, "2147483648": 0, "0": 0, "+7": 0, "-7": 0, "7\n": 0, "": 0, "Operator": 0, "7/a/B": 0,
	} {
		id, _ := access.RoleKind.ParseID(text)
		testbed.Equal(f, text, id, want)
		f.Add(text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		if access.IsID(text) && access.RoleKind.ValidateName(text) == nil {
			t.Fatalf("%q is both an ID and a name", text)
		}
		id, err := access.RoleKind.ParseID(text)
		if err == nil {
			testbed.Equal(t, "digits", strconv.Itoa(int(id)), strings.TrimLeft(text, "0"))
		}
		grantID, err := access.ParseGrantID(text)
		if err == nil {
			testbed.Equal(t, "grant ID", grantID.String(), strings.TrimLeft(text, "0"))
		}
	})
}
