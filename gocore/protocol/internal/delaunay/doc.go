// Package delaunay triangulates sites in two to eight dimensions, exactly.
//
// A node of a network needs only its [Star]: the simplices that it is a corner
// of. Stars that different nodes compute have to fit together, on any input, so
// the triangulation is defined to be unique:
//
//   - Sites that span fewer dimensions than they have coordinates, such as those
//     on a line or a plane, are triangulated in the space that they span.
//   - Where more sites are on a sphere than a simplex has corners, as on a grid,
//     each counts as an infinitesimal bit outside it, and the more so the later
//     its position is in the order of [geom.ComparePoints].
//   - Of the sites at one position, the one with the lowest address is in the
//     triangulation. The others are its twins, and each has an edge to it alone.
//
// Two sites that are neighbours in a set are then neighbours in every subset that
// holds both, and no answer depends on the order in which sites are added.
//
// # Method
//
// Seen from the centre of a star, a site at offset x is the vector (x, |x|²), and
// infinity is (0, 1). The facets of the cone that these vectors span are the
// simplices of the star, and those with infinity are faces of the convex hull. To
// add a site, remove the facets that it is beyond and join it to the rim of the hole.
//
// Each decision is the sign of a determinant. It is computed in floating point
// with a bound on the error, and again in integers if that leaves any doubt.
package delaunay
