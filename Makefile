# Go alone builds and runs Copse. Tests and linters need more: .ci/run installs it on Debian.

.PHONY: build engines corpus lint

build: ## Write bin/copse
	go build -o bin/copse ./cmd/copse

engines: ## Write web/wasm/
	tools/build-wasm.sh

corpus: ## Fetch the real XML files that the benchmarks read
	tools/corpus.sh

lint: ## Run the linters and the type checker
	golangci-lint run
	GOOS=js GOARCH=wasm golangci-lint run ./core/... ./wasm/...
	npx eslint .
	npx tsc -p tsconfig.json
	npx tsc -p tsconfig.worker.json
	shellcheck tools/*.sh
