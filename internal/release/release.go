// Package release has the provider's name, source address and version. It imports nothing.
package release

// Name is the name of the module, the binary and the release files.
const Name = "terraform-provider-unifiedassurance"

// Address is the provider's source address.
const Address = "terraform.local/community/unifiedassurance"

// Version is set by the linker in installed and released builds.
var Version = "dev"

// UserAgent is how the provider names itself to the server.
func UserAgent() string { return Name + "/" + Version }
