// Package vrr is Virtual Ring Routing, from "Virtual Ring Routing: Network
// Routing Inspired by DHTs" by Caesar, Castro, Nightingale, O'Shea and Rowstron
// (SIGCOMM 2006). Section and figure numbers in this package are that paper's.
//
// # The ring
//
// Each node has an [Identifier] that is unrelated to its location. The nodes form
// a ring in the order of their identifiers. A node's virtual neighbour set (vset)
// holds the two nearest nodes on each side. Its physical neighbour set (pset)
// holds the nodes to which it has a working radio link.
//
// Virtual neighbours are usually many hops apart, so each pair keeps a vset-path.
// Every node on that path knows the next hop towards both endpoints. A node's
// routing table holds those endpoints, its pset, and its two-hop neighbours.
//
// To forward a packet, a node picks the endpoint whose identifier is closest to
// the destination, and sends the packet one hop towards that endpoint (table.go).
// The next node knows the same endpoint or a closer one. Every endpoint except the
// closest node of all has a virtual neighbour that is closer, so the packet ends at
// the closest node. The destination can therefore be a key as well as a node.
//
// # Joining
//
// A new node x sends a setup_req to its own identifier, through an active neighbour
// called the proxy. The request ends at y, the node nearest to x on the ring. Node y
// answers with a setup, which creates the vset-path as it travels. The setup carries
// y's vset, from which x learns which other nodes to ask (join.go, request.go, path.go):
//
//	x --setup_req--> proxy --> ... --> y
//	x <-- ... <--setup, with y's vset- y      y tears down its path to the node that x displaces
//
// A node that has no room for x in its vset answers setup_fail. Requests, answers
// and an endpoint's teardown all carry a vset, so concurrent joins correct each
// other. If the ring is too inconsistent to route a request, the request follows
// a reverse route (reverse.go).
//
// # Failures
//
// A vset-path is never refreshed. It lasts until it is torn down, so both ends of a
// link must agree that the link has failed. Hellos ensure this: a node omits a
// failed neighbour from its hellos, and accepts the neighbour again only after the
// neighbour has dropped the link too (pset.go). Control messages cross a link in
// order, or else the link is marked failed (outbox.go).
//
// Of the two nodes at a failed link, the one nearer to the path's endpoint B looks
// for a bypass, either to endpoint A or to its second hop towards A. The other node
// waits. If there is no bypass, the path is torn down and its endpoints request a
// new path (repair.go).
//
// # Partitions
//
// Each partition of the network forms its own ring. The node closest to zero is the
// ring's representative, and hellos spread routes to it. A node that hears of two
// representatives sets up a path to the second, if the second belongs in its vset.
// The exchange of vsets then merges the rings (partition.go).
package vrr
