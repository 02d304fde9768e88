// Produces or consumes with franz-go until it is killed, or times a number of round trips.
package main

import (
	"bytes"
	"context"
	"crypto/tls"
	"crypto/x509"
	"encoding/binary"
	"flag"
	"fmt"
	"log"
	"math/rand/v2"
	"os"
	"sync"
	"syscall"
	"time"

	"github.com/twmb/franz-go/pkg/kgo"
)

var (
	server     = flag.String("server", "", "the broker's address")
	topic      = flag.String("topic", "", "the topic")
	consumes   = flag.Bool("consume", false, "read the topic instead of writing it")
	valueFile  = flag.String("values", "", "a file with one value on each line")
	keyCount   = flag.Int("keys", 0, "the number of keys to pick from at random")
	rate       = flag.Float64("rate", 0, "the records per second, or 0 for as many as possible")
	idempotent = flag.Bool("idempotent", false, "use acks=all and idempotence")
	codec      = flag.String("codec", "none", "none, lz4 or zstd")
	roundTrips = flag.Int("round-trips", 0, "send and read this many records with no linger, and print each one's latency")
	authority  = flag.String("ca", "", "use TLS, and trust the certificate in this PEM file")
)

func main() {
	flag.Parse()
	options := []kgo.Opt{kgo.SeedBrokers(*server)}
	if *authority != "" {
		trusted := x509.NewCertPool()
		trusted.AppendCertsFromPEM(must(os.ReadFile(*authority)))
		options = append(options, kgo.DialTLSConfig(&tls.Config{RootCAs: trusted}))
	}
	if *consumes {
		consume(options)
	} else if *roundTrips > 0 {
		timeRoundTrips(options)
	} else {
		produce(options)
	}
}

func produce(options []kgo.Opt) {
	values := bytes.Split(bytes.TrimSuffix(must(os.ReadFile(*valueFile)), []byte("\n")), []byte("\n"))
	keys := make([][]byte, *keyCount)
	for i := range keys {
		keys[i] = fmt.Appendf(nil, "k%07d", i)
	}
	codecs := map[string]kgo.CompressionCodec{"none": kgo.NoCompression(), "lz4": kgo.Lz4Compression(), "zstd": kgo.ZstdCompression()}
	options = append(options, kgo.DefaultProduceTopic(*topic), kgo.ProducerBatchMaxBytes(65536), kgo.ProducerLinger(3*time.Millisecond),
		kgo.ProducerBatchCompression(codecs[*codec]), kgo.MaxBufferedRecords(64<<20/len(values[0])))
	if !*idempotent {
		options = append(options, kgo.RequiredAcks(kgo.LeaderAck()), kgo.DisableIdempotentWrite(), kgo.MaxProduceRequestsInflightPerBroker(5))
	}
	client := must(kgo.NewClient(options...))
	records := sync.Pool{New: func() any { return new(kgo.Record) }}
	done := func(record *kgo.Record, err error) {
		records.Put(must(record, err))
	}
	began := time.Now()
	due := 0
	for sent := 0; ; sent++ {
		// It wakes once per millisecond, and sends all that is due by then.
		for *rate > 0 && sent >= due {
			time.Sleep(time.Millisecond)
			due = int(time.Since(began).Seconds() * *rate)
		}
		record := records.Get().(*kgo.Record)
		record.Value = values[sent%len(values)]
		if len(keys) > 0 {
			record.Key = keys[rand.IntN(len(keys))]
		}
		client.Produce(context.Background(), record, done)
	}
}

func consume(options []kgo.Opt) {
	client := must(kgo.NewClient(append(options, kgo.ConsumeTopics(*topic), kgo.DisableFetchCRCValidation())...))
	read := 0
	for {
		fetches := client.PollFetches(context.Background())
		must(fetches, fetches.Err()).EachRecord(func(record *kgo.Record) { read += len(record.Value) })
	}
}

func timeRoundTrips(options []kgo.Opt) {
	consumer := must(kgo.NewClient(append(options, kgo.ConsumeTopics(*topic))...))
	producer := must(kgo.NewClient(append(options, kgo.DefaultProduceTopic(*topic), kgo.ProducerLinger(0),
		kgo.ProducerBatchCompression(kgo.NoCompression()), kgo.RequiredAcks(kgo.LeaderAck()), kgo.DisableIdempotentWrite())...))
	began := time.Now()
	go func() {
		for sent := range *roundTrips {
			// time.Sleep wakes up to a millisecond late, which would send records in pairs.
			wait := syscall.NsecToTimespec(int64(float64(sent)*1e9 / *rate) - int64(time.Since(began)))
			_ = syscall.Nanosleep(&wait, nil)
			value := make([]byte, 100)
			binary.BigEndian.PutUint64(value, uint64(time.Since(began)))
			producer.Produce(context.Background(), kgo.SliceRecord(value), func(record *kgo.Record, err error) { must(record, err) })
		}
	}()
	latencies := make([]int64, 0, *roundTrips)
	for len(latencies) < *roundTrips {
		fetches := consumer.PollFetches(context.Background())
		now := int64(time.Since(began))
		must(fetches, fetches.Err()).EachRecord(func(record *kgo.Record) {
			latencies = append(latencies, now-int64(binary.BigEndian.Uint64(record.Value)))
		})
	}
	for _, nanos := range latencies {
		fmt.Println("latency", nanos)
	}
}

func must[T any](value T, err error) T {
	if err != nil {
		log.Fatal(err)
	}
	return value
}
