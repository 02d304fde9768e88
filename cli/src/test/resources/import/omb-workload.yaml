name: Orders at peak
topics: 4
partitionsPerTopic: 6
keyDistributor: KEY_ROUND_ROBIN
messageSize: "1024"
useRandomizedPayloads: true
randomBytesRatio: 0.5
subscriptionsPerTopic: 2
consumerPerSubscription: 3
producersPerTopic: 2
producerRate: 50000
testDurationMinutes: 40
surprise: 1
