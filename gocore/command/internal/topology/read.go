package topology

import (
	"errors"
	"fmt"
	"path/filepath"
	"strings"

	"github.com/hopbridge/hopbridge/gocore/command/internal/textfile"
)

// The limits besides MaxNodes and the size of a file.
const (
	maxLinks = 5_000_000
	maxLegs  = 10_000_000
	// maxSeconds is about three years, so dates that pass for times are refused.
	maxSeconds = 1e8
	// linesToTell is how far into a file its kind must show.
	linesToTell = 200
)

// Read returns the layout of a file.
func Read(source Source) (*Topology, error) {
	columns, err := parseColumns(source.Columns)
	if err != nil {
		return nil, err
	}
	text, err := textfile.Read(source.Nodes)
	if err != nil {
		return nil, err
	}
	extension := filepath.Ext(strings.TrimSuffix(strings.ToLower(source.Nodes), ".gz"))
	network, err := parse(file{text: text, extension: extension, columns: columns, hasLinks: source.Links != ""})
	if err != nil {
		return nil, fmt.Errorf("%s: %w", source.Nodes, err)
	}
	if source.Links == "" {
		return &network.Topology, nil
	}
	if text, err = textfile.Read(source.Links); err != nil {
		return nil, err
	}
	if err := network.addEdgeList(text); err != nil {
		return nil, fmt.Errorf("%s: %w", source.Links, err)
	}
	return &network.Topology, nil
}

// file is the text of Source.Nodes, and what else is known about it.
type file struct {
	text, extension string
	columns         columns
	// hasLinks is whether an edge list will be added, so that a node may lack a position.
	hasLinks bool
}

func parse(f file) (*draft, error) {
	network, err := parseByKind(f)
	if err != nil {
		return nil, err
	}
	return network, network.check(f.hasLinks)
}

type reader func(file) (*draft, error)

func parseByKind(f file) (*draft, error) {
	read := markedKind(f.text)
	if read == nil {
		return readPlain(f)
	}
	network, err := read(f)
	if err != nil && f.columns == nil {
		// A table's title may start with anything.
		if table, tableErr := readHeaded(f, metricHeader); tableErr == nil {
			return table, nil
		}
	}
	return network, err
}

// markedKind returns the reader of a kind that has a syntax of its own, or nil.
func markedKind(text string) reader {
	seen := 0
	for _, line := range textfile.Lines(text) {
		switch start := strings.ToLower(line[:min(len(line), 16)]); {
		case strings.HasPrefix(start, "//"):
			continue
		case line == "{", start[0] == '{' && strings.HasPrefix(strings.TrimSpace(line[1:]), `"`),
			seen == 0 && (start[0] == '{' && strings.ContainsAny(line, "[]") || line == "{}" || line == "[" || strings.HasPrefix(start, "[{")):
			return readJSON
		case strings.HasPrefix(start, "<?xml"), strings.HasPrefix(start, "<simconf"), seen == 0 && start[0] == '<' && strings.HasSuffix(line, ">"):
			return readCooja
		case strings.HasPrefix(start, "$node_"), strings.HasPrefix(start, "$ns_"), strings.HasPrefix(start, "$god_"):
			return readNS2
		}
		if seen++; seen == linesToTell {
			break
		}
	}
	return nil
}

// readPlain reads the kinds that are only rows of cells.
func readPlain(f file) (*draft, error) {
	spoilt := textfile.CheckErrorCells(f.text)
	if f.columns == nil {
		// As the text stands, since what looks like a comment may be part of a name.
		if network, err := readHeaded(f, metricHeader); err == nil {
			if spoilt != nil {
				network.note("Rows that start with a spreadsheet's error, such as #N/A, are left out as comments.")
			}
			return network, nil
		}
	}
	if spoilt != nil {
		return nil, spoilt
	}
	f.text = textfile.PlainComments(f.text)
	switch {
	case f.columns.has(timeColumn), f.columns == nil && isMovements(f):
		return readMovements(f)
	case f.columns.has(sourceColumn):
		return readEdgeList(f)
	case f.columns != nil:
		return readBare(f)
	}
	for _, header := range positionHeaders {
		if network, err := readHeaded(f, header); !errors.Is(err, textfile.ErrNoHeader) {
			return network, err
		}
	}
	if hasEdgeData(f.text) || textfile.HasHeader(f.text, edgeHeader.matches) {
		return readEdgeList(f)
	}
	return readBare(f)
}
