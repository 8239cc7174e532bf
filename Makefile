GOLANGCI_VERSION := v2.15.0
GOLANGCI := bin/golangci-lint-$(GOLANGCI_VERSION)

.PHONY: build test test-thorough lint bench install

build:
	CGO_ENABLED=0 go build -o bin/surelane ./cmd/surelane

test:
	go test ./...

# The race detector, which needs a C compiler, and the sweep's portable twin of its assembly.
test-thorough:
	go test -short -race ./evaluate/... ./optimize/... ./cmd/surelane/internal/...
	go test -short -tags purego ./evaluate/...

lint: $(GOLANGCI)
	$(GOLANGCI) run ./...

bench:
	go test -p 1 -run '^$$' -bench . -timeout 30m ./...

install:
	CGO_ENABLED=0 go install ./cmd/surelane

$(GOLANGCI):
	GOBIN=$(CURDIR)/bin go install github.com/golangci/golangci-lint/v2/cmd/golangci-lint@$(GOLANGCI_VERSION)
	mv bin/golangci-lint $@
