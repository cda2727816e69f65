package access

import "strings"

// Key names a permission as "PackageName/PermissionName".
type Key string

// Package returns the part before the slash.
func (k Key) Package() string {
	pkg, _, _ := strings.Cut(string(k), "/")
	return pkg
}

// Name returns the part after the slash.
func (k Key) Name() string {
	_, name, _ := strings.Cut(string(k), "/")
	return name
}

// Validate checks the form of the key. It does not check that a server has the permission.
func (k Key) Validate() error {
	if isKeyPart(k.Package()) && isKeyPart(k.Name()) {
		return nil
	}
	return Problemf("Invalid permission key",
		`%q is not of the form "package/Name", with one slash and no space around either part, as in "device/Devices". %s`,
		k, CatalogueHint).OnKey(k)
}

func isKeyPart(part string) bool {
	return part != "" && part == strings.TrimSpace(part) && !strings.Contains(part, "/")
}
