package topology

import (
	"fmt"
	"math"
	"testing"
)

func TestNames(t *testing.T) {
	checkExamples(t, []example{
		{content: "x,y\n1,2\n3,4\n", want: "1[1 2] 2[3 4]"},
		{content: "name,x,y,Node ID\na,1,2,7\nb,3,4,9.0\n", want: "7[1 2] 9[3 4]"},
		{content: ",x,y\n0,1,2\n1,3,4\n", want: "0[1 2] 1[3 4]"},
		{content: "room,x,y\nhall,1,2\nhall,3,4\n", want: "1[1 2] 2[3 4]"},
		{content: "id,x,y\na,1,2\na,3,4\n", want: "1[1 2] 2[3 4]", note: "share one"},
		{content: "x,y\n#DIV/0!,0\n1,2\n3,4\n", want: "1[1 2] 2[3 4]", note: "spreadsheet's error"},
		{content: "<b>a</b>,1,2\nb,3,4\n", want: "<b>a</b>[1 2] b[3 4]"},
		{content: "t,x,y\n0,1,2\n1,3,4\n", want: "1[1 2] 2[3 4]", note: "times is left out"},
		{content: "x,y\n12.37,51.31\n12.38,51.32\n", want: "1[12.37 51.31] 2[12.38 51.32]", note: "look like degrees"},
	})
}

func TestColumnsWithNoHeader(t *testing.T) {
	checkExamples(t, []example{
		{content: "a,1,2\nb,3,4\n", want: "a[1 2] b[3 4]", note: "taken as id,x,y"},
		{content: "1.5 2 3\n4 5 6\n", want: "1[1.5 2 3] 2[4 5 6]"},
		{content: "1.5;2;a\n4;5;b\n", want: "a[1.5 2] b[4 5]"},
		{content: "0,0\n0,50\n50,0\n", want: "1[0 0] 2[0 50] 3[50 0]"},
		{content: "0 0 0\n1 20 0\n2 40 0\n3 0 9\n4 20 9\n", want: "0[0 0] 1[20 0] 2[40 0] 3[0 9] 4[20 9]"},
		{content: "1,5,6,7\n2,8,9,1\n3,0,0,0\n", want: "1[5 6 7] 2[8 9 1] 3[0 0 0]"},
		{content: "1,10,20\n2,30,40\n", err: `line 1: no header says what the 3 columns are, and they can be read in more than one way: add one, or write columns = "id,x,y" in a study, or --columns id,x,y (or else x,y,z`},
		{content: "1,10,20\n2,30,40\n", columns: "ID, x, y", want: "1[10 20] 2[30 40]"},
		{content: "1,10,20\n2,30,40\n", columns: "x,y,z", want: "1[1 10 20] 2[2 30 40]"},
		{content: "1,10,20\n2,30,40\n", columns: "y,-,x", want: "1[20 1] 2[40 2]"},
		{content: "1,10,20\n2,30,40\n", columns: "x,y", err: "line 1 has 3 cells, but the columns are x,y"},
		{content: "0,0\n0,1\n1,0\n1,1\n2,3\n", err: "source,target"},
		{content: "1,0\n2,0\n3,0\n4,0\n", err: "source,target"},
		{content: "1.5,2,1\n4,5,2\n", err: "x,y,id"},
		{content: "1.5m,2m\n3m,2m\n", err: "no header says"},
		{content: "(1, 2)\n(3, 2)\n", err: "no header says"},
		{content: "a,hall,1\nb,hall,2\n", err: "no header says"},
		{content: "51.31,12.37\n51.32,12.38\n", err: `could be degrees or metres: write columns = "lat,lon"`},
		{content: "a,48.8566,2.3522\nb,40.7128,-74.006\n", err: `"id,lat,lon"`},
		{content: "my big room 1.5 2\nb 3 4\nc 5 6\n", err: "line 1"},
		{content: "a,1.5\nb,3,4\nc,5,6\n", err: "line 1"},
		{content: "1.5,2\n3,4\nfive,6\n", err: `line 3, column x: "five"`},
		{content: "Ost,Nord\n1.5,2\n3,4\n", err: "line 1 is a header that names neither"},
		{content: "Ost,Nord\n1.5,2\n3,4\n", columns: "x,y", want: "1[1.5 2] 2[3 4]"},
		{content: "x,y\n1,2\n3,4\n", columns: "y,x", want: "1[2 1] 2[4 3]", note: "not as the header"},
		{content: "x (cm),y (cm)\n1,2\n3,4\n", columns: "x,y", err: "convert it to metres"},
		{columns: "x,why", err: `"why" is unknown`},
		{columns: "x,lat", err: "do not describe a topology"},
	})
}

func TestEdgeLists(t *testing.T) {
	const path = "a b c [[0 1] [1 2]]"
	checkExamples(t, []example{
		{content: "a b\nb c\n", want: path},
		{content: "Source,Target\na,b\nb,a\nc,b\nb,c\n", want: path},
		{content: "rssi;to;from\n-71,5;b;a\n-80;c;b\n", want: path, note: "weights"},
		{content: "a b\nc d\n", want: "a b c d [[0 1] [2 3]]"},
		{content: "u,v\na,b\nb,c\n", want: path},
		{content: "node1,node2\na,b\nb,c\n", want: path},
		{content: "node1,node2\nnode2,node3\n", want: "node1 node2 node3 [[0 1] [1 2]]"},
		{content: "a b {}\nb c {'weight': 2, 'kind': 'wifi'}\n", want: path, note: "weights"},
		{content: "a,b,0.5\nb,c,1\n", want: path},
		{content: "a b\nb b\nb c\n", want: path, note: "itself"},
		{content: "a b\nb a\nb c\n", want: path, note: "1 of the 2 in one direction"},
		{content: "(0, 0) (0, 1) {}\n(0, 1) (1, 1) {}\n", want: "(0, 0) (0, 1) (1, 1) [[0 1] [1 2]]"},
		{content: "# FromNodeId\tToNodeId\n7\t3\n", want: "7 3 [[0 1]]"},
		{content: "0 1\n1 2\n1 3\n", want: "0 1 2 3 [[0 1] [1 2] [1 3]]", note: "taken as a list of links"},
		{content: "1 2 0.5\n1 3 0.7\n3 4 1\n", want: "1 2 3 4 [[0 1] [0 2] [2 3]]"},
		{content: "7 3\n9 9\n", name: ".edges", want: "7 3 9 [[0 1]]"},
		{content: "7.0e+00 3.0e+00\n3 9\n", columns: "source,target", want: "7 3 9 [[0 1] [1 2]]"},
		{content: "from,to\na,a\nb,b\n", want: "a b []"},
		{content: "a b\nA b\n", err: `line 2: "A" could be the node "a" of line 1`},
		{content: "from,to\n1E+00,2\n1,3\n", want: "1 2 3 [[0 1] [0 2]]"},
		{content: "from,to\n#N/A,2\n1,3\n", err: "line 2 starts with #N/A"},
		{content: "from,to\ncaf\xe9,b\ncafé,c\n", want: "café b c [[0 1] [0 2]]"},
		{content: "from,to\na\x81,a\x8d\n", want: "a\u0081 a\u008d [[0 1]]"},
		{content: "here,there\nab,cd\ncd,ef\n", err: "line 1 could be a header"},
		{content: "source,target\na,b\nc,\n", err: "line 3 has no target"},
		{content: "a b c\nb c\nc d\n", err: "line 2 has 2 cells, and line 1 has 3"},
	})
}

func TestLinksWithPositions(t *testing.T) {
	const named, unnamed = "id,x,y\nA,1,2\nb,3,4\n07,,\n", "x,y\n1,2\n3,4\n5,6\n"
	checkExamples(t, []example{
		{content: named, links: "7 a\nb A\n", want: "A[1 2] b[3 4] 07 [[0 1] [0 2]]", note: "No position is given for 1 of the 3"},
		{content: named, links: "A b\n7 7\n7 7\n", want: "A[1 2] b[3 4] 07 [[0 1]]"},
		{content: named, links: "node1,node2\nA,b\n", want: "A[1 2] b[3 4] 07 [[0 1]]"},
		{content: unnamed, links: "1,3\n", want: "1[1 2] 2[3 4] 3[5 6] [[0 2]]", note: "number them from 1"},
		{content: unnamed, links: "1,2\n0,1\n", err: `links: line 2: there is no node "0"`},
		{content: named, links: "A,b\nb,d\n", err: `links: line 2: no node of the positions is named "d"`},
		{content: "id,x,y\na,1,2\na,3,4\n", links: "1,2\n", err: `nodes: line 3 names a node "a", as line 2 does`},
		{content: "a b\nb c\n", links: "a c\n", err: "links of its own"},
		{content: unnamed, links: "\n", err: "it has no links"},
	})
}

func TestAngles(t *testing.T) {
	for _, cell := range []string{"-33.86", "−33,86", "33.86S", "s 33.86", "33.86° S", "-33.86°", `33°51'36"S`, "33° 51.6′ S", "33 51 36 S", "-33:51:36"} {
		if got, err := degreesOf(cell, latColumn); err != nil || math.Abs(got+33.86) > 1e-12 {
			t.Errorf("%s: got %v and %v", cell, got, err)
		}
	}
	for _, cell := range []string{"91", "12.3E", "-12S", "N12S", "12°75'", "12.5°30'", "51.311.622", "NaN"} {
		if got, err := degreesOf(cell, latColumn); err == nil {
			t.Errorf("%s: got %v", cell, got)
		}
	}
}

// A short step's length follows from the two radii of curvature of WGS 84.
func TestProjectedDistancesAreTrue(t *testing.T) {
	for _, place := range [][2]float64{{0, 0}, {51.3, 12.4}, {-16.8, 179.9995}, {78.2, -15.6}, {-89, 40}} {
		const step = 0.001
		lat, lon := place[0], place[1]
		// The other nodes put the middle 50 km away, and one is an outlier.
		content := fmt.Sprintf("lat,lon\n%f,%f\n%f,%f\n%f,%f\n5,-100\n", lat, lon, lat+step, lon, lat, math.Remainder(lon+step, 360))
		for range 5 {
			content += fmt.Sprintf("%f,%f\n", lat+0.4, math.Remainder(lon+0.2, 360))
		}
		nodes := mustRead(t, Source{Nodes: save(t, "nodes", content)}).Nodes
		sin, cos := math.Sincos(lat * math.Pi / 180)
		w := math.Sqrt(1 - 0.00669438*sin*sin)
		for i, radius := range []float64{6335439.3 / (w * w * w), 6378137 / w * cos} {
			got, want := nodes[0].Path.At(0).Distance(nodes[i+1].Path.At(0)), radius*step*math.Pi/180
			if math.Abs(got/want-1) > 1e-4 {
				t.Errorf("at %v: got %v m, want %v", place, got, want)
			}
		}
	}
}

func TestLatitudeAndLongitude(t *testing.T) {
	const want = "1[0 0] 2[0 0] 3[-111.3195 110.5743]"
	checkExamples(t, []example{
		{content: "Longitude (°),Latitude (°)\n0,0\n0,0\n-0.001,0.001\n", want: want, note: "projected"},
		{content: "lat;lng\n0;0\n0;0\n0,001;-0,001\n", want: want},
		{content: "0°E,0°N\n0°E,0°N\n0.001W,0.001N\n", want: want},
		{content: "x,y\n0,0\n0,0\n-0.001,0.001\n", columns: "lon,lat", want: want},
		{content: "lat,lon,alt\n1,2,30\n1,2,45.5\n", want: "1[0 0 30] 2[0 0 45.5]"},
		{content: "lat,lon,alt (ft)\n1,2,30\n1,2,45\n", err: "convert it to metres"},
		{content: "lat,lon\n1,2\n139.7,35.7\n", err: `line 3, column lat: "139.7" is not a latitude`},
		{content: "1.5°,2°\n3°,4°\n", err: `"lat,lon"`},
	})
}
