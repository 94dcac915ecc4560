// Package mdt is geographic routing on a multi-hop Delaunay triangulation, from
// "Geographic Routing in d-dimensional Spaces with Guaranteed Delivery and Low
// Stretch" by Lam and Qian (University of Texas at Austin, TR-10-03). Section,
// table and theorem numbers in this package are that paper's.
//
// # Forwarding
//
// In a Delaunay triangulation (DT), a node that is not the closest to a location has a neighbour
// that is closer. This holds whatever the coordinates mean, so greedy forwarding along DT edges
// always arrives. An edge need not be a physical link. If it is not, its two nodes keep a virtual
// link: a path on which each node knows the next hop towards both endpoints (table.go).
//
// A packet goes to the physical neighbour that is closest to its destination. If no physical
// neighbour is closer than the node itself, the packet takes the virtual link to the closest DT
// neighbour, which is called its relay (greedy.go, forward.go).
//
// # Finding neighbours
//
// A node keeps a candidate set, and takes its DT neighbours from the triangulation of that set
// (candidate.go). The result is correct once the set includes all its true neighbours.
//
// A new node w sends a join request to its own position. The request ends at the closest node z,
// which is a neighbour of w and replies with the other neighbours that it knows. w sends a request
// to each of those, through the node that named it, until the replies name no new node (join.go,
// search.go). A request records a reverse path. The reply follows it, takes any shortcut that it
// finds, and installs the virtual link (route.go):
//
//	w --join--> ... --> z
//	w <--reply: y------ z
//	w --setup-> ... --> z --> ... --> y
//	w <--reply-------- ... <--------- y
//
// # Maintenance
//
// Concurrent joins leave errors. So a node periodically sends a request to one neighbour in each of
// its simplices, and a notification to the others (maintenance.go). These messages also refresh the
// paths. A notification carries a digest of the simplices that the two nodes share. If the
// receiver's digest differs, the two exchange neighbour sets, and each notifies the neighbours
// whose digests change as a result. So a repair spreads as far as the error does.
//
// When a link breaks, its paths are torn down, and their endpoints look for new paths through
// common neighbours (request.go). A node that leaves tells each neighbour which new neighbours it
// gains (leave.go). If a node fails, its monitor sends those messages (failure.go).
//
// # Starting and merging
//
// Nodes that start together elect the first node through their hellos, and tokens spread from that
// node (startup.go). Two triangulations can still form, or remain after a partition. Some physical
// link then connects them. A probe over that link ends at a node that does not know the probe's
// sender, and that node's reply starts a repair which merges the two (merge.go).
//
// # Coordinates
//
// A node's coordinates are its position, or a hash of its address (coordinates.go). VPoD (Virtual
// Position by Delaunay) adjusts hashed coordinates until distances approximate hop counts
// (vpod.go). Sources then look up their destinations in a directory (directory.go).
package mdt
