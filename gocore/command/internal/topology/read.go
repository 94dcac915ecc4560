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
	// maxSeconds is about three years, so that a Unix timestamp is rejected.
	maxSeconds = 1e8
	// detectionLines is how many lines are examined to detect a file's format.
	detectionLines = 200
)

// Read reads a topology, and detects the format from the content.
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
	text, err = textfile.Read(source.Links)
	if err != nil {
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
	network, err := parseByFormat(f)
	if err != nil {
		return nil, err
	}
	return network, network.check(f.hasLinks)
}

type reader func(file) (*draft, error)

func parseByFormat(f file) (*draft, error) {
	read := detectFormat(f.text)
	if read == nil {
		return readPlain(f)
	}
	network, err := read(f)
	if err != nil && f.columns == nil {
		// The file may be a table whose title only looks like another format.
		if table, tableErr := readWithHeader(f, metricHeader); tableErr == nil {
			return table, nil
		}
	}
	return network, err
}

// detectFormat returns the reader for JSON, XML or an ns-2 trace, or nil if the text is none of these.
func detectFormat(text string) reader {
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
		seen++
		if seen == detectionLines {
			break
		}
	}
	return nil
}

// readPlain reads the formats that are only rows of cells.
func readPlain(f file) (*draft, error) {
	errorCellErr := textfile.CheckErrorCells(f.text)
	if f.columns == nil {
		// Try first with the comments left in, since what looks like a comment may be part of a name.
		if network, err := readWithHeader(f, metricHeader); err == nil {
			if errorCellErr != nil {
				network.note("Rows that start with a spreadsheet's error, such as #N/A, are left out as comments.")
			}
			return network, nil
		}
	}
	if errorCellErr != nil {
		return nil, errorCellErr
	}
	f.text = textfile.PlainComments(f.text)
	switch {
	case f.columns.has(timeColumn), f.columns == nil && isBonnMotion(f):
		return readBonnMotion(f)
	case f.columns.has(sourceColumn):
		return readEdgeList(f)
	case f.columns != nil:
		return readHeaderless(f)
	}
	for _, header := range positionHeaders {
		if network, err := readWithHeader(f, header); !errors.Is(err, textfile.ErrNoHeader) {
			return network, err
		}
	}
	if hasEdgeData(f.text) || textfile.HasHeader(f.text, edgeHeader.matches) {
		return readEdgeList(f)
	}
	return readHeaderless(f)
}
