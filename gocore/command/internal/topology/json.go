package topology

import (
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/hopbridge/hopbridge/gocore/command/internal/textfile"
)

// jsonGraph is an object with nodes and links, from meshnet-lab or NetJSON.
type jsonGraph struct {
	line  int
	kind  string
	nodes []jsonNode
	links []jsonLink
	// members are the graphs of a NetworkCollection.
	members []*jsonGraph
}

type jsonLink struct {
	Source, Target scalar
	Type           scalar
	Cost, Weight   scalar
	SourceQuality  scalar `json:"source_tq"`
	line           int
}

// scalar is a string or a number as the file spells it. It is empty for any other JSON value.
type scalar string

func (s *scalar) UnmarshalJSON(data []byte) error {
	if data[0] == '"' {
		var text string
		err := json.Unmarshal(data, &text)
		*s = scalar(strings.TrimSpace(text))
		return err
	}
	if data[0] == '-' || data[0] >= '0' && data[0] <= '9' {
		*s = scalar(data)
	}
	return nil
}

// jsonReader reads one value after another, to know their lines and stop at a limit.
type jsonReader struct {
	*json.Decoder
	text         string
	offset, line int
	nodes, links int
}

// nextLine returns the line on which the next value starts.
func (r *jsonReader) nextLine() int {
	offset := len(r.text) - len(strings.TrimLeft(r.text[r.InputOffset():], ", \t\n"))
	if offset > r.offset {
		r.line += strings.Count(r.text[r.offset:offset], "\n")
		r.offset = offset
	}
	return r.line
}

func parseJSON(text string) (*jsonGraph, error) {
	started := false
	text = textfile.MapLines(text, func(line string) string {
		start := strings.TrimSpace(line)
		started = started || strings.HasPrefix(start, "{") || strings.HasPrefix(start, "[")
		if !started || strings.HasPrefix(start, "#") || strings.HasPrefix(start, "//") || strings.HasPrefix(start, "```") {
			return ""
		}
		return line
	})
	r := &jsonReader{Decoder: json.NewDecoder(strings.NewReader(text)), text: text, line: 1}
	r.UseNumber()
	graph, err := r.object(true)
	if err == nil {
		line := r.nextLine()
		if _, err := r.Token(); !errors.Is(err, io.EOF) {
			return nil, fmt.Errorf("line %d: more text follows the graph: keep one graph in a file", line)
		}
	}
	var syntax *json.SyntaxError
	if errors.As(err, &syntax) || errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF) {
		// The decoder's offsets do not count what lies between values, so the text is parsed again to find the line.
		if errors.As(json.Unmarshal([]byte(text), new(struct{})), &syntax) {
			return nil, fmt.Errorf("line %d is not JSON (%w): correct it, or export the file again", 1+strings.Count(text[:max(syntax.Offset-1, 0)], "\n"), syntax)
		}
	}
	return graph, err
}

func (r *jsonReader) object(outermost bool) (*jsonGraph, error) {
	graph := &jsonGraph{line: r.nextLine()}
	opening, err := r.Token()
	if err != nil {
		return nil, err
	}
	if opening != json.Delim('{') {
		return nil, fmt.Errorf(`line %d is not a graph: give an object such as {"nodes": [...], "links": [...]}`, graph.line)
	}
	for r.More() {
		token, err := r.Token()
		if err != nil {
			return nil, err
		}
		key, _ := token.(string)
		if err := r.member(graph, strings.ToLower(strings.TrimSpace(key)), outermost); err != nil {
			return nil, err
		}
	}
	_, err = r.Token()
	return graph, err
}

func (r *jsonReader) member(graph *jsonGraph, key string, outermost bool) error {
	switch {
	case key == "type":
		var kind scalar
		err := r.Decode(&kind)
		graph.kind = strings.ToLower(string(kind))
		return err
	case key == "nodes":
		return r.list(key, &r.nodes, MaxNodes, func(line int) error {
			var object map[string]any
			err := r.Decode(&object)
			node := jsonNode{line: line}
			node.fill(object)
			graph.nodes = append(graph.nodes, node)
			return err
		})
	case key == "links" || key == "edges":
		return r.list(key, &r.links, maxLinks, func(line int) error {
			graph.links = append(graph.links, jsonLink{line: line})
			return r.Decode(&graph.links[len(graph.links)-1])
		})
	case key == "collection" && outermost:
		return r.list("members", new(int), MaxNodes, func(int) error {
			member, err := r.object(false)
			if err == nil && member.kind == networkGraph {
				graph.members = append(graph.members, member)
			}
			return err
		})
	}
	return r.Decode(new(json.RawMessage))
}

// list calls read for each object of an array, until count reaches the limit.
func (r *jsonReader) list(name string, count *int, limit int, read func(line int) error) error {
	line := r.nextLine()
	opening, err := r.Token()
	if err != nil || opening == nil {
		return err
	}
	if opening != json.Delim('[') {
		return fmt.Errorf("line %d: the %s are not a list: write them as [{...}, {...}]", line, name)
	}
	for r.More() {
		line = r.nextLine()
		*count++
		if *count > limit {
			return fmt.Errorf("line %d is past the limit of %d %s: use a part of the network", line, limit, name)
		}
		var wrongType *json.UnmarshalTypeError
		err := read(line)
		if errors.As(err, &wrongType) {
			return fmt.Errorf(`line %d: one of the %s is not an object: write a node as {"id": 1}, and a link as {"source": 1, "target": 2}`, line, name)
		}
		if err != nil {
			return err
		}
	}
	_, err = r.Token()
	return err
}
