module kafkabench/test/registry

go 1.26.8

require github.com/twmb/franz-go/pkg/sr v1.9.0
