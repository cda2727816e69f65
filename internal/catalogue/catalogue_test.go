package catalogue_test

import (
	"testing"

	"terraform-provider-unifiedassurance/internal/catalogue"
	"terraform-provider-unifiedassurance/internal/dev/testbed"
	"terraform-provider-unifiedassurance/internal/dialects"
	"terraform-provider-unifiedassurance/internal/sandbox"
)

type rows = sandbox.Grants

func TestCheck_FindsOnlyNewMistakes(t *testing.T) {
	for name, test := range map[string]struct {
		prior, planned rows
		failure        string
	}{
		"a valid grant":                   {nil, rows{"device/Zones": "ru", "global/SUPER": ""}, ""},
		"a misspelt key":                  {nil, rows{"device/Zone": "r"}, `Did you mean "device/Zones"?`},
		"an unavailable operation":        {nil, rows{"AAA/AuthTypes": "rd"}, "does not offer delete"},
		"an operation where none is":      {nil, rows{"global/SUPER": "r"}, "offers no operations"},
		"a retired permission that stays": {rows{"old/Thing": "r"}, rows{"old/Thing": "r"}, ""},
		"more of a retired permission":    {rows{"old/Thing": "r"}, rows{"old/Thing": "ru"}, "no permission"},
	} {
		t.Run(name, func(t *testing.T) {
			err := testbed.New(t).NewRun().Catalogue.Check(t.Context(), testbed.Grants(test.prior), testbed.Grants(test.planned))

			if test.failure == "" {
				testbed.Must(t, err)
			} else {
				testbed.Fails(t, err, test.failure)
			}
		})
	}
}

func TestCheck_AcceptsAnOperationThatSomeRoleHas(t *testing.T) {
	bed := testbed.New(t, dialects.ListRowsAbsent)
	bed.SaveRole(sandbox.Role{Name: "Older", Grants: rows{"AAA/AuthTypes": "d"}})

	testbed.Must(t, bed.NewRun().Catalogue.Check(t.Context(), nil, testbed.Grants(rows{"AAA/AuthTypes": "d"})))
}

func TestCheck_FailsIfTheCatalogueCannotBeRead(t *testing.T) {
	bed := testbed.New(t)
	bed.Break("status=403,path=" + sandbox.PermissionsPath)

	err := bed.NewRun().Catalogue.Check(t.Context(), nil, testbed.Grants(rows{"device/Zones": "r"}))

	testbed.Fails(t, err, "AAA/Permissions")
}

func TestPadding_IsDetectedInEveryDialect(t *testing.T) {
	testbed.EachDialect(t, 5, func(t *testing.T, dialect dialects.Dialect) {
		want := catalogue.Unpadded
		if dialect.Has(dialects.RowsCatalogue) {
			want = catalogue.Padded
		}
		permissions := testbed.New(t, dialect...).NewRun().Catalogue

		padding, err := permissions.Padding(t.Context())

		testbed.Must(t, err)
		testbed.Equal(t, "padding", padding, want)
		testbed.Equal(t, "warns of global/SUPER", permissions.UnverifiableWarning(t.Context(), "global/SUPER") != nil, want == catalogue.Padded)
		testbed.Equal(t, "warning for device/Zones", permissions.UnverifiableWarning(t.Context(), "device/Zones"), nil)
	})
}

func TestPadding_FailsIfARoleCannotBeRead(t *testing.T) {
	bed := testbed.New(t)
	bed.Break("effect=page,path=" + sandbox.RolePath(2))

	_, err := bed.NewRun().Catalogue.Padding(t.Context())

	testbed.Fails(t, err, sandbox.RolePath(2))
}
