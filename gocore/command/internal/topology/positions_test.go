package topology

import (
	"slices"
	"strings"
	"testing"
	"unicode/utf16"

	"github.com/hopbridge/hopbridge/gocore/routing"
)

func read(t *testing.T, content string) ([]routing.Position, error) {
	t.Helper()
	topology, err := Read(Source{Nodes: save(t, "nodes.csv", content)})
	if err != nil {
		return nil, err
	}
	var positions []routing.Position
	for _, node := range topology.Nodes {
		positions = append(positions, node.Path.At(0))
	}
	return positions, nil
}

func inUTF16(text string, bigEndian bool) string {
	var bytes []byte
	for _, unit := range utf16.Encode([]rune(text)) {
		pair := []byte{byte(unit), byte(unit >> 8)}
		if bigEndian {
			slices.Reverse(pair)
		}
		bytes = append(bytes, pair...)
	}
	return string(bytes)
}

func TestFilesAsPeopleSaveThem(t *testing.T) {
	const clean = "x,y\n1.5,-2\n1234.25,0\n"
	want := []routing.Position{routing.At(1.5, -2), routing.At(1234.25, 0)}
	for name, content := range map[string]string{
		"clean":                     clean,
		"byte-order mark":           "\ufeff" + clean,
		"UTF-16":                    inUTF16("\ufeff"+clean, false),
		"UTF-16, big-endian":        inUTF16("\ufeff"+clean, true),
		"UTF-16 with no mark":       inUTF16(clean, false),
		"CRLF and Ctrl-Z":           strings.ReplaceAll(clean, "\n", "\r\n") + "\x1a",
		"CR, and no last one":       "x,y\r1.5,-2\r1234.25,0",
		"a code page":               "name,x,y\nB\xfcro,1.5,-2\ncaf\xe9,1234.25,0\n",
		"decimal commas":            "sep=;\nx;y\n1,5;-2\n1.234,25;0\n",
		"quoted decimal commas":     "x,y\n\"1,5\",-2\n\"1 234,25\",0\n",
		"grouped digits":            "x,y\n1.5,\u22122\n\"1,234.25\",0\n",
		"tabs and an empty cell":    "id\tx\ty\n\t1.5\t-2\n7\t1234.25\t0\n",
		"aligned by spaces":         "      x    y\n    1.5   -2\n1234.25    0  \n",
		"case, spaces and units":    " Y [m] , X (m) \n -2 , +1.5 \n 0 , 1.23425E3 \n",
		"a title and blank rows":    "Nodes in hall 2, x and y\n\nx,y,\n,,\n1.5,-2,\n\n# moved, twice\n1234.25,0,\n",
		"numpy's header":            "# x y\n1.5 -2\n1234.25 0\n",
		"a column named #":          "#,x,y\n#1,1.5,-2\n#2,1234.25,0\n",
		"a row commented out":       "id,x,y\na,1.5,-2\n#b,9,9\nc,1234.25,0\n",
		"an empty z":                "x,y,z\n1.5,-2,\n1234.25,0\n",
		"quotes in a note":          "note,x,y\n\"two\nlines, \"\"here\"\"\",1.5,-2\n19\" rack,1234.25,0\n",
		"pasted from Markdown":      "```csv\n" + clean + "```\n",
		"a bracket after a tab":     "id\t(old)\tx\ty\t[note]\na\t7\t1.5\t-2\nb\t8\t1234.25\t0\n",
		"a unit after a tab":        "x\t(m)\ty\t(m)\n1.5\t-2\n1234.25\t0\n",
		"a title like JSON":         "{\"hall\": 2}\n" + clean,
		"a title like XML":          "<draft>\n" + clean,
		"a name like a comment":     "name,x,y\nroom # 4,1.5,-2\n%b,1234.25,0\n",
		"other comments":            "% from Octave\nx,y\n1.5,-2 # the door\n// moved\n1234.25,0\n",
		"a line break from Word":    "name x y\na\vb 1.5 -2\nc 1234.25 0\n",
		"other names":               "pos_x,Y_m\n1.5,-2\n1234.25,0\n",
		"a height that is not z":    "x,y,height\n1.5,-2,7\n1234.25,0,7\n",
		"no header":                 "1.5,-2\n1234.25,0\n",
		"no header, decimal commas": "Hall 2, as built\n1,5 -2\n1234,25 0\n",
		"two files joined":          "x,y\n1.5,-2\nx,y\n1234.25,0\n",
	} {
		if got, err := read(t, content); err != nil || !slices.Equal(got, want) {
			t.Errorf("%s: got %v and %v", name, got, err)
		}
	}
}

func TestAThirdCoordinateIsKept(t *testing.T) {
	want := []routing.Position{routing.At(1.234, 2.345, 3.456), routing.At(4, 5, 6)}
	for _, content := range []string{
		"mac,x,y,z\na,1.234,2.345,3.456\nb,4,5,6\n",
		"x (m) y (m) z (m)\n1.234 2.345 3.456\n4 5 6\n",
		"#\tx\ty\tz\n1.234\t2.345\t3.456\n4\t5\t6\n",
		"#\tx\ty\tz\n1\t1.234\t2.345\t3.456\n2\t4\t5\t6\n",
		"# x y z\n1.234 2.345 3.456 \n4 5 6\n",
		"# x y z\n1 1.234 2.345 3.456\n2 4 5 6\n",
	} {
		if got, err := read(t, content); err != nil || !slices.Equal(got, want) {
			t.Errorf("%q: got %v and %v", content, got, err)
		}
	}
}

func TestBadFilesNameTheLineAndTheCause(t *testing.T) {
	for content, want := range map[string]string{
		"":                                  "it is empty",
		"1,2\n3,4\n":                        "line 1: no header says what the 2 columns are",
		"PK\x03\x04\x00\x00\x01":            "not a text file",
		"x,y\n1,2\n":                        "it has 1 node",
		"x,y\n1,2\n\n3,four\n":              `line 4, column y: "four" is not a number`,
		"x,y\nx1,y1\n1,2\n3,4\n":            `line 2, column x: "x1" is not a number`,
		"x,y\n1,2\nNaN,4\n":                 `line 3, column x: "NaN" is not a number`,
		"x,y\n1,2\n1e999,4\n":               "line 3, column x: \"1e999\" is too large",
		"x,y\n1,2\n1e30,4\n":                "line 3, column x: 1e30 is further than",
		"id,x,y\na,1,2\nb,3,4\nTotal,4,6\n": `line 4 is named "Total"`,
		"node id x y z\n1 2 3 4\n5 6 7 8\n": "line 2 has 4 cells, and the header 5",
		"x,y\n1,2\n3\n":                     "line 3, column y: the cell is empty",
		"x,y,z\n1,2,3\n4,5,\n":              "line 3, column z: the cell is empty",
		"x,y\n1,2\n3,5,4,5\n":               "line 3 has 4 cells, and the header 2",
		"x,y,n\n1,2,\"a\n3,4,b\n":           "line 2 opens a quote that is never closed",
		"x;y\n1,5;2\n3.5;4\n":               `line 3, column x: "3.5" has another decimal mark than line 2`,
		"x;y\n1.234;2\n3;4\n":               `line 2, column x: "1.234" could be a thousand times more or less`,
		"x,y,X\n1,2,3\n4,5,6\n":             "line 1 names 2 columns x",
		"x (cm),y (cm)\n1,2\n3,4\n":         `line 1 has a column "x (cm)": convert it to metres`,
	} {
		if _, err := read(t, content); err == nil || !strings.Contains(err.Error(), "nodes.csv: ") || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %s", content, err, want)
		}
	}
}
