// Package geo has the parts that geographic routing protocols share: beacons, the common data header, the
// greedy choice of a next hop, and rerouting after a link failure.
//
// [New] builds a [routing.Core] from these parts. A protocol supplies a [Forwarder], which picks each packet's
// next hop and owns the rest of the header.
package geo
