NAME     := terraform-provider-unifiedassurance
VERSION  ?= $(or $(patsubst v%,%,$(shell git describe --tags --abbrev=0 --match 'v[0-9]*' 2>/dev/null)),0.1.0)
GOOS     := $(shell go env GOOS)
GOARCH   := $(shell go env GOARCH)
EXE      := $(shell go env GOEXE)
DIST     := dist

# The race detector needs cgo, and so a C compiler.
RACE = $(shell [ "$$(go env CGO_ENABLED)" = 1 ] && command -v $$(go env CC | cut -d' ' -f1) >/dev/null && echo -race)

TOOL       := go tool -modfile=tools/go.mod
GORELEASER_VERSION := v2.17.0
GORELEASER := bin/goreleaser-$(GORELEASER_VERSION)/goreleaser$(shell GOOS= go env GOEXE)
DOCS_FLAGS := --provider-name unifiedassurance --providers-schema bin/schema.json

# Many tests spend their time waiting for a CLI or a retry, so more of them run at once than there are cores.
PARALLEL := -parallel 6

export CHECKPOINT_DISABLE := 1

.PHONY: build demo test test-cli test-race test-dist testacc lint schema docs docs-check bench install dist

build:
	go build -o $(NAME)$(EXE) .

demo:
	@go run ./internal/dev/demo

# make lint runs go vet. Collecting garbage less often saves the tests a fifth of their time.
test:
	GOGC=400 go test -vet=off -count=1 -timeout 30m $(PARALLEL) ./...

# The tests whose result can depend on the CLI, for running with another one in TF_ACC_TERRAFORM_PATH.
# They cover the order of steps, state, the plan's JSON, and the newer parts of the language.
CLI_TESTS := Destroy_|Review_|Released|Examples|TeamAccess|TeamRepository|Export|Functions|Ownership|Headers|UnknownValues|SavedPlan|CtrlCLets|Replace|Import|Removed|Removal|NewLabel|Memberships_|Workflows

test-cli:
	go test -count=1 -timeout 30m $(PARALLEL) -run '$(CLI_TESTS)' ./internal/acceptance -team-seeds=2

# The packages whose code the resources of one run call at the same time. Package acceptance runs the
# provider as a separate binary, where the race detector cannot see it.
CONCURRENT_PACKAGES := api catalogue collection concurrent groups provider/member provider/role retry roles session settings transport

test-race:
	go test $(RACE) -short -count=1 -timeout 30m $(PARALLEL) $(addprefix ./internal/,$(CONCURRENT_PACKAGES))

# Apart from test, because building GoReleaser, and the provider with the flags of a release, takes minutes the first time.
test-dist: $(GORELEASER)
	go test -tags dist -count=1 -timeout 30m -run 'TestDist|TestMakeInstall' ./internal/acceptance

testacc:
	go test -count=1 -timeout 30m -v -run '^TestLiveServer_Lifecycle$$' ./internal/acceptance -live

lint:
	$(TOOL) golangci-lint run
	go vet -tags dist ./...

schema:
	mkdir -p bin
	go run ./internal/dev/schema > bin/schema.json

docs: schema
	$(TOOL) tfplugindocs generate $(DOCS_FLAGS)

docs-check: schema
	rm -rf bin/docs
	$(TOOL) tfplugindocs generate $(DOCS_FLAGS) --rendered-website-dir bin/docs > /dev/null
	@diff -r docs bin/docs || { echo 'docs/ is stale: run make docs'; exit 1; }
	$(TOOL) tfplugindocs validate $(DOCS_FLAGS)
	go run ./internal/dev/links

# LARGE=1 adds the scenarios of 50,000 grants and more. ONLY picks scenarios by a part of their name.
bench:
	@go run ./internal/dev/bench $(if $(LARGE),-large) $(if $(RUNS),-runs $(RUNS)) $(if $(ONLY),-only '$(ONLY)')

# PLUGIN_DIR names another folder than the one where Terraform and OpenTofu look by themselves.
install:
	CGO_ENABLED=0 go build -trimpath -ldflags '-s -w -X $(NAME)/internal/release.Version=$(VERSION)' -o bin/$(NAME)$(EXE) .
	bin/$(NAME)$(EXE) install $(if $(PLUGIN_DIR),-dir "$(PLUGIN_DIR)")

# GoReleaser cannot release for one platform, so it gets a narrowed copy of its file.
dist: $(GORELEASER)
	sed -e 's|^dist: .*|dist: $(DIST)|' -e 's/goos: \[.*/goos: [$(GOOS)]/' -e 's/goarch: \[.*/goarch: [$(GOARCH)]/' .goreleaser.yml > bin/goreleaser.yml
	DIST_VERSION=$(VERSION) $< release --config bin/goreleaser.yml --snapshot --clean --skip=sign
	cp terraform-registry-manifest.json "$(DIST)/$(NAME)_$(VERSION)_manifest.json"
	cd "$(DIST)" && rm -rf provider_* artifacts.json config.yaml metadata.json

# Not in tools/go.mod, where its hundreds of modules would change the linter's versions.
$(GORELEASER):
	GOOS= GOARCH= GOBIN="$(CURDIR)/$(@D)" go install github.com/goreleaser/goreleaser/v2@$(GORELEASER_VERSION)
