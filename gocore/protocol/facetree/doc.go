// Package facetree finds a destination whose position is known only to within a circle, the uncertainty zone.
// It traverses every face of the planar graph that intersects the zone. The algorithms are from chapter 2 of
// Patnaik, "Routing Protocols for Ad Hoc Networks with Uncertainty in the Position of the Destination"
// (Concordia University, 2006). Package zone brings a packet to the zone.
//
// # The face tree
//
// A face's entry edge is its edge that comes closest to the zone's centre (order.go). The opposite face,
// beyond that edge, is its parent. The face that contains the centre is the root, so the faces that intersect
// the zone form a tree.
//
// The thesis instead roots the tree next to the entry node, where the search begins. A face can then intersect
// the zone while its entry edge does not, and that face is never visited. With the root at the centre, this
// cannot happen. A search then begins anywhere in the tree, and treats the edge to a parent like the edge to a
// child.
//
// # The traversal
//
// A packet keeps a face on its right. Before it takes an edge, it checks whether the edge is the entry edge of
// the current face or of the opposite face. If so, the packet changes faces, and later comes back at the same
// edge. It therefore passes each edge once in each direction, and ends at its start edge (traversal.go). No
// node knows a whole face, so each check is a separate walk by the packet (entry.go). The five algorithms
// differ in the order of faces and in the check:
//
//	          order of faces                      check
//	doubling  depth first                         1 edge ahead, 2 back, 4 ahead, ...
//	dfs       depth first                         one tour of the face
//	mark      depth first                         two tours, of which the second leaves marks
//	bfs       by a queue in the header (bfs.go)   one tour of the face
//	parallel  a copy for each face                one tour of the face
package facetree
