GOLANGCI_VERSION := v2.15.0
GOLANGCI := bin/golangci-lint-$(GOLANGCI_VERSION)

.PHONY: build test test-thorough lint bench install

build:
	CGO_ENABLED=0 go build -o bin/surelane ./cmd/surelane

test:
	go test ./...

# The race detector on the tests that share work among goroutines, and the portable twin of the sweep's
# assembly. The race detector needs a C compiler.
CONCURRENT := Workers|Cancel|Lessons|Scorer|Importance|Thinned|Pruned|Legs|Job|SearchStays
test-thorough:
	CGO_ENABLED=1 go test -short -race -vet=off -run '$(CONCURRENT)' ./evaluate ./evaluate/internal/diagram ./evaluate/internal/sample ./optimize ./cmd/surelane/internal/web
	go test -short -tags purego -run 'Enumeration|Machine|Tables|Thinned' ./evaluate ./evaluate/internal/diagram

lint: $(GOLANGCI)
	$(GOLANGCI) run ./...

bench:
	go test -p 1 -run '^$$' -bench . -timeout 30m ./...

install:
	CGO_ENABLED=0 go install ./cmd/surelane

$(GOLANGCI):
	GOBIN=$(CURDIR)/bin go install github.com/golangci/golangci-lint/v2/cmd/golangci-lint@$(GOLANGCI_VERSION)
	mv bin/golangci-lint $@
