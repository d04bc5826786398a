coordinator: go run ./cmd/switchyard serve --dir cluster
worker1: go run ./cmd/switchyard worker --access cluster/worker.json --threads 1
worker2: go run ./cmd/switchyard worker --access cluster/worker.json --threads 1
