// Package location is a location service that runs in the network. It replaces the oracle that
// tells a geographic protocol where a packet's destination is.
//
// [Offer] wraps a protocol's core. The service shares the core's radio and wake-up time. It holds
// each new packet until it knows the destination's position, and then passes the packet to the core
// as the oracle would (core.go).
//
// # Location servers
//
// No node knows the area of the network, or which other nodes exist. So the location servers are
// not chosen by region: they are the few nodes whose addresses have the lowest hashes. Each node
// lists the best candidates that it knows in an advert, which is piggybacked on the core's hellos,
// until all nodes agree (servers.go). A second hash picks two of the servers for each address.
// Option names and header fields call a server a "home".
//
// An advert also gives the hop count to each server, and messages for a server follow those counts,
// as in distance-vector routing (links.go, route.go). This needs no geometry, so it works around
// voids and walls in any dimension, and a server may move. When a server fails, its heartbeat
// stops, and the node with the next lowest hash replaces it.
//
// # Fixes
//
// A fix is a node's position, the age of that position, and a lease. The lease is the time within
// which the node will publish again, and depends on its speed (fix.go, publish.go). A source that
// has no fix, or only an expired one, asks a server. The answer follows the reverse path of the
// look-up (lookup.go):
//
//	destination --publish--> server
//	     source --look-up--> server
//	     source <--answer--- server
//	     source ==data, with a stamp==> destination
//	     source <--answer-------------- destination, once it has published again
//
// Once per hello period, a packet of a flow carries a stamp: the source's own fix, and the edition
// (sequence number) of the destination's fix that the source used. If that edition is old, the
// destination sends its current fix, so a steady flow needs only one look-up. Every node caches the
// fixes that it hears.
package location
