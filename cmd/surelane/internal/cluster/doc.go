// Package cluster has pieces of work done on other machines, through NATS JetStream.
//
// A command's [Pool] stores a scenario and its pieces as one object, a batch, and queues a short message
// for each piece. Workers ([Serve]) share one durable consumer for each version of the program. A worker
// stores an outcome under a hash of all that it depends on, and only then acknowledges the message. So
// JetStream delivers again whatever was lost, a piece that was done twice has one outcome, and a command
// that is run again finds what the first had finished. The queue and the store forget everything after a week.
package cluster
