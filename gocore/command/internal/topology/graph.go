package topology

import (
	"fmt"
	"strings"
)

// networkGraph is NetJSON's type of a graph, in lower case.
const networkGraph = "networkgraph"

// readJSON reads a graph of meshnet-lab or NetJSON.
func readJSON(f file) (*draft, error) {
	graph, err := parseJSON(f.text)
	if err != nil {
		return nil, err
	}
	if len(graph.members) > 1 {
		return nil, fmt.Errorf("line %d starts a second NetworkGraph: keep one in the collection", graph.members[1].line)
	}
	if graph.members != nil {
		graph = graph.members[0]
	}
	if graph.nodes == nil && graph.links == nil {
		return nil, fmt.Errorf(`line %d starts JSON with neither "nodes" nor "links": give a graph of meshnet-lab, or a NetJSON NetworkGraph`, graph.line)
	}
	network := newDraft()
	var nodes []*jsonNode
	for i := range graph.nodes {
		node := &graph.nodes[i]
		if node.ID == "" {
			return nil, fmt.Errorf(`line %d: a node has no "id": give it a string or a number`, node.line)
		}
		at, err := network.node(nameOf(string(node.ID)), node.line)
		if err != nil {
			return nil, err
		}
		switch {
		case at == len(nodes):
			nodes = append(nodes, node)
		case graph.kind == networkGraph:
			return nil, fmt.Errorf("line %d: the id %s is that of line %d too: give each node its own", node.line, excerpt(string(node.ID)), network.Nodes[at].Line)
		default:
			nodes[at] = node
		}
	}
	if repeats := len(graph.nodes) - len(nodes); repeats > 0 {
		network.note("Where nodes share an id the last one counts, as in meshnet-lab, which leaves out %s.", countNoun(repeats, "node"))
	}
	if err := network.placeJSON(nodes, graph, f.columns); err != nil {
		return nil, err
	}
	if graph.links == nil {
		network.note("The file lists no links, so it is taken as positions alone.")
		return network, nil
	}
	return network, network.linkJSON(graph.links)
}

func (d *draft) linkJSON(links []jsonLink) error {
	listed, pairs := len(d.Nodes), make([][2]int, len(links))
	tunnels, weighted, anyListed := 0, false, false
	for i, link := range links {
		for end, name := range []scalar{link.Source, link.Target} {
			if name == "" {
				return fmt.Errorf(`line %d: a link lacks its "source" or "target": give each a node's id`, link.line)
			}
			var err error
			pairs[i][end], err = d.node(nameOf(string(name)), link.line)
			if err != nil {
				return err
			}
			anyListed = anyListed || pairs[i][end] < listed
		}
		if strings.EqualFold(string(link.Type), "vpn") {
			tunnels++
		}
		weighted = weighted || link.Cost != "" || link.Weight != "" || link.SourceQuality != ""
	}
	if listed > 0 && !anyListed {
		return fmt.Errorf("line %d: no link names one of the nodes: use their ids, such as %s", links[0].line, excerpt(d.Nodes[0].Name))
	}
	if added := len(d.Nodes) - listed; listed > 0 && added > 0 {
		d.note("The links add %s that the list of nodes lacks.", countNoun(added, "node"))
	}
	if weighted {
		d.note(weightsNote)
	}
	if tunnels > 0 {
		d.note("Links of the type vpn count like any other: the file lists %d.", tunnels)
	}
	d.setLinks(pairs)
	return nil
}
