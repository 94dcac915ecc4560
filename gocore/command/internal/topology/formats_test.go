package topology

import (
	"slices"
	"strings"
	"testing"
)

func TestJSONGraphs(t *testing.T) {
	files := samples(t)
	const link = `"links": [{"source": 1, "target": 2}]}`
	const grid = `{"nodes": [{"id": 1, "x": 0, "y": 0}, {"id": 2, "x": 0, "y": 1}], ` + link
	const vague = `{"nodes": [{"id": 1, "x": 48.1351, "y": 11.582}, {"id": 2, "x": 52.52, "y": 13.405}], ` + link
	const netJSON = "10.0.0.1[0 -50.9813] 10.0.0.2[0 60.1969] Büro [[0 1] [1 2]]"
	checkExamples(t, []example{
		{content: files["meshnet.json"], want: "0[0 -50.9813] 1[0 60.1969] 2 [[0 1] [1 2]]", note: "x is taken as latitude"},
		{content: files["meshnet.json"], columns: "x,y", want: "0[47.3769 8.5417] 1[47.3779 8.5417] 2 [[0 1] [1 2]]", note: "vpn"},
		{content: files["netjson.json"], want: netJSON, note: "weights"},
		{content: `{"type": "NetworkCollection", "collection": [{"type": "DeviceConfiguration"}, ` + files["netjson.json"] + "]}", want: netJSON},
		{content: `{"collection": [` + files["netjson.json"] + "," + files["netjson.json"] + "]}", err: "line 13 starts a second NetworkGraph"},
		{content: grid, want: "1[0 0] 2[0 1] [[0 1]]", note: "taken as metres"},
		{content: strings.ToUpper(grid), want: "1[0 0] 2[0 1] [[0 1]]"},
		{content: grid, columns: "lon,lat", want: "1[0 -110557.5509] 2[0 16.8376] [[0 1]]"},
		{content: grid, columns: "source,target", err: "can only say what x and y are"},
		{content: vague, err: "could be degrees or metres"},
		{content: "{" + link, want: "1 2 [[0 1]]"},
		{content: `{"nodes": [{"id": 2}], ` + link, want: "2 1 [[0 1]]", note: "add 1 node"},
		{content: `{"nodes": [{"id": 1, "x": 5, "y": 5}, {"id": 2, "x": 1, "y": 2, "z": 3}, {"id": 1, "x": 0, "y": 0}], ` + link, want: "1[0 0] 2[1 2] [[0 1]]", note: "last one counts"},
		{content: `{"nodes": [{"id": "a"}, {"id": "b"}], ` + link, err: "no link names one of the nodes"},
		{content: "{\"nodes\": [\n{\"id\": 1},\n{\"id\": 2, \"x\": 1}], " + link, err: `line 3: node "2" has half a position`},
		{content: "{\"nodes\": [\n{\"id\": 1},\n{\"x\": 1}]}", err: `line 3: a node has no "id"`},
		{content: "{\"nodes\": [\n{\"id\": 1},\n{\"id\": 2}]}", err: `line 2: node "1" has no position`},
		{content: "{\"nodes\": [\n{\"id\": 1},\n{\"id\" 2}]}", err: "line 3 is not JSON"},
		{content: "{\"links\": [\n[1, 2]]}", err: "line 2: one of the links is not an object"},
		{content: `{"type": "FeatureCollection"}`, err: `neither "nodes" nor "links"`},
	})
	measured := strings.Replace(vague, `"source"`, `"source_tq": 1, "source"`, 1)
	nodes := mustRead(t, Source{Nodes: save(t, "map", measured)}).Nodes
	if km := nodes[0].Path.At(0).Distance(nodes[1].Path.At(0)) / 1000; km < 504 || km > 506 {
		t.Errorf("Munich is %v km from Berlin", km)
	}
}

func TestCooja(t *testing.T) {
	old := samples(t)["old.csc"]
	checkExamples(t, []example{
		{content: old, want: "4[1.5 -2] 2[30 10]", note: "success ratios"},
		{content: strings.Replace(old, "<z>0.0", "<z>3", 1), want: "4[1.5 -2 3] 2[30 10 0]"},
		{content: strings.Replace(old, "UDGM", "DirectedGraphMedium", 1), want: "4[1.5 -2] 2[30 10]", note: "not UDGM"},
		{content: strings.Replace(old, "30.0", "far", 1), err: `line 15, x of the mote: "far" is not a number`},
		{content: strings.Replace(old, "</mote>", "", 1), err: "line 20 is not XML"},
		{content: "<graphml/>", err: "give a Cooja simulation"},
	})
	if got := mustRead(t, Source{Nodes: "testdata/old.csc"}); got.Range != 35.5 || got.Nodes[1].Line != 15 {
		t.Errorf("got %v", got)
	}
	got := mustRead(t, Source{Nodes: "../../../../examples/cooja/walk.csc"})
	moves := slices.ContainsFunc(got.Notes, func(note string) bool { return strings.Contains(note, "A plugin moves") })
	if describe(got) != "1[0 0] 2[40 0] 3[80 0] 4[120 0] 5[0 20]" || got.Range != 50 || !moves {
		t.Errorf("got %v", got)
	}
}
