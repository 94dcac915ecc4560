// Package delaunay triangulates sites in two to eight dimensions, exactly.
//
// A node of a network needs only its [Star]: the simplices of which it is a vertex. The stars that
// different nodes compute must be consistent on any input, so the triangulation is defined to be
// unique:
//
//   - Sites that span fewer dimensions than they have coordinates, such as those
//     on a line or a plane, are triangulated in the space that they span.
//   - Where more sites are on a sphere than a simplex has corners, as on a grid,
//     a symbolic perturbation moves each site infinitesimally outside the sphere.
//     A site that is later in the order of [geom.ComparePoints] moves further.
//   - Of the sites at one position, the one with the lowest address is in the
//     triangulation. The others are duplicates, and have an edge only to that site.
//
// So two sites that are neighbours in a set are also neighbours in every subset that contains both,
// and no result depends on the order in which sites are added.
//
// # Method
//
// A site at offset x from the centre of a star is lifted to the vector (x, |x|²), and the point at
// infinity is (0, 1). These vectors span a cone. Its facets are the simplices of the star, and the
// facets that contain infinity are faces of the convex hull. To add a site, the star removes the
// facets that the site is beyond, and joins the site to the boundary of the hole.
//
// Each decision is the sign of a determinant. It is computed in floating point with an error bound,
// and again in integers if the error could change the sign.
package delaunay
