package probe

import (
	_ "embed"
	"fmt"
	"strings"
)

//go:embed packet-outcomes.txt
var outcomeTable string

// OutcomeCase is one row of packet-outcomes.txt, which explains the columns.
type OutcomeCase struct {
	Source, Receiver, Link, Fault, Outcome string
}

// OutcomeCases returns the rows of the table.
func OutcomeCases() ([]OutcomeCase, error) {
	var cases []OutcomeCase
	for _, line := range strings.Split(outcomeTable, "\n") {
		if line == "" || line[0] == '#' {
			continue
		}
		var c OutcomeCase
		if _, err := fmt.Sscanln(line, &c.Source, &c.Receiver, &c.Link, &c.Fault, &c.Outcome); err != nil {
			return nil, fmt.Errorf("packet-outcomes.txt: %q: %w", line, err)
		}
		cases = append(cases, c)
	}
	return cases, nil
}
