package delaunay

import (
	"fmt"
	"math"
	"math/rand/v2"
	"os/exec"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/hopbridge/hopbridge/gocore/internal/geom"
	"github.com/hopbridge/hopbridge/gocore/routing"
)

// shape generates the next coordinate of a site from its earlier coordinates.
type shape func(r *rand.Rand, before []float64) float64

func anywhere(r *rand.Rand, _ []float64) float64 { return 1000 * r.Float64() }

func onGrid(side int, origin, spacing float64) shape {
	return func(r *rand.Rand, _ []float64) float64 { return origin + spacing*float64(r.IntN(side)) }
}

// spanning has the given number of free coordinates, and the others follow from them.
func spanning(free int, scale float64) shape {
	return func(r *rand.Rand, before []float64) float64 {
		if len(before) < free {
			return float64(r.IntN(5))
		}
		return scale * (before[0] + 2*before[len(before)-1] - 3)
	}
}

var shapes = []struct {
	name string
	shape
}{
	{"random", anywhere},
	{"corners of a cube", onGrid(2, 0, 1)},
	{"a grid", onGrid(3, -64, 64)},
	{"a grid with rounding errors", onGrid(3, 0.93, 1.1)},
	{"a grid far away", onGrid(3, 1e7, 1)},
	{"a huge grid", onGrid(3, -0x1p120, 0x1p120)},
	{"a tiny grid", onGrid(3, 0, 0x1p-140)},
	{"a line", spanning(1, 1)},
	{"a level plane", spanning(2, 0)},
	{"a tilted plane", spanning(2, 1)},
	{"nearly a line", spanning(1, 0.1)},
	{"nearly a plane", spanning(2, 0.1)},
	{"all magnitudes", func(r *rand.Rand, _ []float64) float64 { return math.Ldexp(float64(r.IntN(3)-1), 30*r.IntN(5)-60) }},
}

func randomSites(r *rand.Rand, count, dimensions int, s shape) []Site {
	sites := make([]Site, count)
	for i, address := range r.Perm(count) {
		var coord []float64
		for range dimensions {
			coord = append(coord, s(r, coord))
		}
		position := routing.At(coord...)
		sites[i] = Site{routing.Address(address + 1), geom.Round(&position, dimensions)}
	}
	return sites
}

func addresses(sites []Site) (list []routing.Address) {
	for _, site := range sites {
		list = append(list, site.Address)
	}
	return list
}

// mustMatch checks Neighbors, and each star built in the order of the sites.
func mustMatch(t *testing.T, sites []Site, want map[routing.Address][]routing.Address) {
	t.Helper()
	graph := Neighbors(sites)
	var star Star
	for _, centre := range sites {
		star.Reset(centre)
		for _, site := range sites {
			if site != centre {
				star.Add(site)
			}
		}
		var corners []routing.Address
		for simplex := range star.Simplices() {
			corners = append(corners, simplex...)
		}
		slices.Sort(corners)
		for _, got := range [][]routing.Address{addresses(star.AppendNeighbors(nil)), slices.Compact(corners), addresses(graph[centre.Address])} {
			if !slices.Equal(got, want[centre.Address]) {
				t.Fatalf("%v has the neighbours %v, want %v, among %v", centre, got, want[centre.Address], sites)
			}
		}
	}
}

func TestAgainstBruteForce(t *testing.T) {
	for _, s := range shapes {
		t.Run(s.name, func(t *testing.T) {
			r := rand.New(rand.NewPCG(1, 1))
			for _, dimensions := range []int{2, 2, 2, 2, 3, 3, 3, 3, 4, 4, 5} {
				sites := randomSites(r, 9-r.IntN(2)*r.IntN(9), dimensions, s.shape)
				mustMatch(t, sites, bruteForce(sites))
			}
		})
	}
	sites := randomSites(rand.New(rand.NewPCG(1, 1)), 11, routing.MaxDimensions, onGrid(2, 0, 1))
	mustMatch(t, sites, bruteForce(sites))
}

// Brute force is too slow for large sets. So this test checks that the stars agree on every
// simplex, and that greedy forwarding meets no local minimum.
func TestStarsAreConsistent(t *testing.T) {
	for _, s := range shapes {
		for dimensions := 2; dimensions <= 3; dimensions++ {
			r := rand.New(rand.NewPCG(2, 1))
			sites, seen := randomSites(r, 40, dimensions, s.shape), map[string]int{}
			var star Star
			for _, centre := range sites {
				star.Reset(centre)
				star.AddAll(sites)
				for simplex := range star.Simplices() {
					corners := slices.Sorted(slices.Values(append(slices.Clone(simplex), centre.Address)))
					seen[fmt.Sprint(corners)]++
				}
			}
			for corners, count := range seen {
				if count != len(strings.Fields(corners)) {
					t.Fatalf("%s in %dD: %d stars have the simplex %s", s.name, dimensions, count, corners)
				}
			}
			graph := Neighbors(sites)
			for _, target := range sites {
				from := slices.IndexFunc(sites, func(site Site) bool { return site.Address == 1 })
				if end := greedyWalk(graph, sites[from], &target.Position); end.Position != target.Position {
					t.Fatalf("%s in %dD: a walk to %v ends at %v", s.name, dimensions, target, end)
				}
			}
		}
	}
}

// qhull returns the cells of the Delaunay subdivision as edges between all their corners.
func qhull(t *testing.T, sites []Site, dimensions int) map[routing.Address][]routing.Address {
	t.Helper()
	if _, err := exec.LookPath("qdelaunay"); err != nil {
		t.Skip("qdelaunay is missing: install qhull-bin")
	}
	var input strings.Builder
	fmt.Fprintln(&input, dimensions, len(sites))
	for _, site := range sites {
		for axis := range dimensions {
			fmt.Fprint(&input, float64(site.Position.Coordinate(axis)), " ")
		}
		fmt.Fprintln(&input)
	}
	command := exec.Command("qdelaunay", "Qz", "Fv")
	command.Stdin = strings.NewReader(input.String())
	output, err := command.Output()
	if err != nil {
		t.Fatal(err)
	}
	edges := map[routing.Address][]routing.Address{}
	for _, line := range strings.Split(strings.TrimSpace(string(output)), "\n")[1:] {
		var cell []routing.Address
		for _, field := range strings.Fields(line)[1:] {
			i, err := strconv.Atoi(field)
			if err != nil {
				t.Fatal(err)
			}
			cell = append(cell, sites[i].Address)
		}
		for i, a := range cell {
			edges[a] = slices.Compact(slices.Sorted(slices.Values(slices.Concat(edges[a], cell[:i], cell[i+1:]))))
		}
	}
	return edges
}

func TestAgainstQhull(t *testing.T) {
	for dimensions, count := range map[int]int{2: 1000, 3: 500, 4: 150, 5: 50, 6: 25} {
		sites := randomSites(rand.New(rand.NewPCG(3, 1)), count, dimensions, anywhere)
		mustMatch(t, sites, qhull(t, sites, dimensions))
	}
}

// Qhull does not divide a grid's cubes. Our triangulation must divide each cube, and keep its
// edges.
func TestAGridIsCutWithinQhullsCells(t *testing.T) {
	var sites []Site
	for i := range 5 * 5 * 5 {
		position := routing.At(float64(i%5), float64(i/5%5), float64(i/25))
		sites = append(sites, Site{routing.Address(i + 1), geom.Round(&position, 3)})
	}
	cells, graph := qhull(t, sites, 3), Neighbors(sites)
	var star Star
	for _, a := range sites {
		star.Reset(a)
		for _, b := range sites {
			isEdge := slices.Contains(graph[a.Address], b)
			if isEdge && !slices.Contains(cells[a.Address], b.Address) || !isEdge && star.liftOf(&b.Position) == 1 {
				t.Errorf("an edge from %v to %v: %v", a, b, isEdge)
			}
		}
	}
}

func BenchmarkStar(b *testing.B) {
	for _, s := range []int{0, 2, 3} {
		for dimensions := 2; dimensions <= 4; dimensions++ {
			sites := randomSites(rand.New(rand.NewPCG(4, 1)), 40, dimensions, shapes[s].shape)
			b.Run(fmt.Sprintf("%s/%dD", shapes[s].name, dimensions), func(b *testing.B) {
				var star Star
				for i := range b.N {
					star.Reset(sites[i%len(sites)])
					star.AddAll(sites)
				}
			})
		}
	}
}
