// Produces or consumes as fast as possible with franz-go until it is killed. Usage: franz produce|consume SERVER TOPIC SIZE
package main

import (
	"context"
	"crypto/rand"
	"log"
	"os"
	"strconv"
	"sync"
	"time"

	"github.com/twmb/franz-go/pkg/kgo"
)

func main() {
	server, topic := kgo.SeedBrokers(os.Args[2]), os.Args[3]
	size, err := strconv.Atoi(os.Args[4])
	check(err)
	if os.Args[1] == "produce" {
		produce(server, topic, size)
	} else {
		consume(server, topic)
	}
}

func produce(server kgo.Opt, topic string, size int) {
	client, err := kgo.NewClient(server, kgo.DefaultProduceTopic(topic),
		kgo.RequiredAcks(kgo.LeaderAck()), kgo.DisableIdempotentWrite(), kgo.MaxProduceRequestsInflightPerBroker(5),
		kgo.ProducerBatchMaxBytes(65536), kgo.ProducerLinger(3*time.Millisecond),
		kgo.ProducerBatchCompression(kgo.NoCompression()), kgo.MaxBufferedRecords(64<<20/size))
	check(err)
	value := make([]byte, size)
	_, err = rand.Read(value)
	check(err)
	records := sync.Pool{New: func() any { return kgo.SliceRecord(value) }}
	done := func(record *kgo.Record, err error) {
		check(err)
		records.Put(record)
	}
	for {
		client.Produce(context.Background(), records.Get().(*kgo.Record), done)
	}
}

func consume(server kgo.Opt, topic string) {
	client, err := kgo.NewClient(server, kgo.ConsumeTopics(topic), kgo.DisableFetchCRCValidation())
	check(err)
	bytes := 0
	for {
		fetches := client.PollFetches(context.Background())
		check(fetches.Err())
		fetches.EachRecord(func(record *kgo.Record) { bytes += len(record.Value) })
	}
}

func check(err error) {
	if err != nil {
		log.Fatal(err)
	}
}
