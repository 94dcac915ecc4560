package textfile

import (
	"fmt"
	"math"
	"regexp"
	"strconv"
	"strings"
)

// Notation is how one table writes its numbers: 1,234.5 or 1.234,5.
type Notation struct {
	decimal byte // the decimal mark, or 0 if it is unknown
	line    int  // the line that revealed the decimal mark
}

var (
	// ambiguous matches a number whose only mark could be a decimal mark or a thousands separator.
	ambiguous = regexp.MustCompile(`^[-+]?[1-9][0-9]{0,2}[.,][0-9]{3}$`)
	// normalizeMarks turns marks that can only group digits into spaces, and a typeset minus into an ASCII minus.
	normalizeMarks = strings.NewReplacer("\u00a0", " ", "\u202f", " ", "\u2009", " ", "'", " ", "\u2019", " ", "\u2212", "-")
	wellFormed     = map[byte]*regexp.Regexp{'.': numberPattern(`\.`, ","), ',': numberPattern(",", `\.`)}
)

func numberPattern(decimal, group string) *regexp.Regexp {
	whole := `([0-9]+|[1-9][0-9]{0,2}([ ` + group + `][0-9]{3})+)`
	return regexp.MustCompile(`^[-+]?(` + whole + `(` + decimal + `[0-9]*)?|` + decimal + `[0-9]+)([eE][-+]?[0-9]+)?$`)
}

// NotationOf takes the decimal mark from the first number in the columns that
// can be read in only one way.
func (t *Table) NotationOf(columns []int) Notation {
	onlyPoints := t.separator != ';'
	for _, row := range t.Rows {
		for _, column := range columns {
			cell := normalizeMarks.Replace(row.Cell(column))
			if !strings.ContainsAny(cell, ".,") {
				continue
			}
			onlyPoints = onlyPoints && !strings.Contains(cell, ",")
			for _, mark := range []byte{'.', ','} {
				if !ambiguous.MatchString(cell) && wellFormed[mark].MatchString(cell) {
					return Notation{mark, row.Line}
				}
			}
		}
	}
	if onlyPoints {
		return Notation{decimal: '.'}
	}
	return Notation{}
}

// Parse reads a finite number.
func (n Notation) Parse(cell string) (float64, error) {
	if number, ok := plainNumber(cell); ok && (n.decimal == '.' || !strings.Contains(cell, ".")) {
		return number, nil
	}
	text := normalizeMarks.Replace(cell)
	if n.decimal == 0 && ambiguous.MatchString(text) {
		return 0, fmt.Errorf("%q could be a thousand times more or less: write numbers as 1234.5, between commas", cell)
	}
	decimal, group := byte('.'), byte(',')
	if n.decimal == ',' {
		decimal, group = group, decimal
	}
	switch {
	case wellFormed[decimal].MatchString(text):
		text = strings.ReplaceAll(strings.ReplaceAll(text, " ", ""), string(group), "")
		number, err := strconv.ParseFloat(strings.Replace(text, string(decimal), ".", 1), 64)
		if err != nil || math.IsInf(number, 0) {
			return 0, fmt.Errorf("%q is too large", cell)
		}
		return number, nil
	case wellFormed[group].MatchString(text):
		return 0, fmt.Errorf("%q has another decimal mark than line %d: use one throughout", cell, n.line)
	case cell == "":
		return 0, fmt.Errorf("the cell is empty: fill it in, or remove the row")
	}
	return 0, fmt.Errorf("%q is not a number: write one such as 12.5", cell)
}

// plainNumber reads a finite number as programs write it.
func plainNumber(cell string) (float64, bool) {
	// ParseFloat also takes words, hexadecimal and underscores.
	if strings.Trim(cell, "0123456789.+-eE") != "" {
		return 0, false
	}
	number, err := strconv.ParseFloat(cell, 64)
	return number, err == nil
}

// Number reads a finite number where digits are never grouped, so that a comma can
// only be a decimal mark.
func Number(cell string) (float64, bool) {
	if number, ok := plainNumber(cell); ok {
		return number, true
	}
	return plainNumber(strings.Replace(strings.Replace(cell, ",", ".", 1), "\u2212", "-", 1))
}

// IsNumber reports whether a cell is a number in any notation.
func IsNumber(cell string) bool {
	if _, ok := plainNumber(cell); ok {
		return true
	}
	if cell == "" || cell[0] >= 'A' && cell[0] <= 'z' {
		return false
	}
	text := normalizeMarks.Replace(cell)
	return wellFormed['.'].MatchString(text) || wellFormed[','].MatchString(text)
}
