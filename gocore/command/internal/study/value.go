package study

import (
	"fmt"
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/hopbridge/hopbridge/gocore/command/internal/results"
)

// value is a value from a study or a flag, with its origin for error messages. The zero value means that none was
// given.
type value struct {
	// content is a float64, a string, a bool, a []value or a table.
	content any
	key     string
	// file is set only for a value from a study, and flag only for a value from a flag.
	file, flag string
	line       int
}

// table has its keys in lower case, with underscores.
type table map[string]value

func (v value) given() bool { return v.content != nil }

// name is how the user wrote the key.
func (v value) name() string {
	if v.flag != "" {
		return v.flag
	}
	return v.key
}

// locate puts the file and line, if any, before an error.
func (v value) locate(err error) error {
	if v.file == "" || err == nil {
		return err
	}
	return fmt.Errorf("%s: line %d: %w", v.file, v.line, err)
}

// errorf returns an error with the value's file and line, its key, its content, and then the problem.
func (v value) errorf(format string, args ...any) error {
	subject, sign := v.name(), " = "
	if v.flag != "" {
		sign = " "
	}
	switch content := v.content.(type) {
	case float64:
		subject += sign + results.ValueText(content)
	case string:
		subject += sign + strconv.Quote(content)
	}
	return v.locate(fmt.Errorf("%s %s", subject, fmt.Sprintf(format, args...)))
}

func (v value) with(content any) value {
	v.content = content
	return v
}

// list treats a single value as a list with one element.
func (v value) list() []value {
	if list, isList := v.content.([]value); isList || !v.given() {
		return list
	}
	return []value{v}
}

// text also accepts a number, since a node or a case may have a number as its name.
func (v value) text() (string, error) {
	switch v.content.(type) {
	case nil, string, float64:
		return strings.TrimSpace(results.ValueText(v.content)), nil
	}
	return "", v.errorf("should be text, in quotes")
}

// number also accepts a number in quotes.
func (v value) number(low, high float64, unit string) (float64, error) {
	x, isNumber := v.content.(float64)
	if text, isText := v.content.(string); isText {
		parsed, err := strconv.ParseFloat(strings.TrimSpace(text), 64)
		x, isNumber = parsed, err == nil
	}
	switch {
	case !isNumber:
		return 0, v.errorf("is not a number: write one such as 12.5, without a unit")
	case !(x >= low && x <= high):
		return 0, v.with(x).errorf("is out of range: use %s", strings.TrimSpace(results.ValueText(low)+" to "+results.ValueText(high)+" "+unit))
	}
	return x, nil
}

func (v value) whole(low, high int, unit string) (int, error) {
	x, err := v.number(float64(low), float64(high), unit)
	if err == nil && x != math.Trunc(x) {
		err = v.errorf("is not a whole number")
	}
	return int(x), err
}

// table returns an empty table if no value was given. If known lists any keys, all other keys are errors.
func (v value) table(known ...string) (table, error) {
	t, isTable := v.content.(table)
	if !isTable && v.given() {
		return nil, v.errorf("should be a table: write it under a line [%s], or in { }", v.key)
	}
	for _, key := range t.keysInOrder() {
		if known != nil && !slices.Contains(known, key) {
			return nil, t[key].unknown(known)
		}
	}
	return t, nil
}

func (t table) keysInOrder() []string {
	return slices.SortedStableFunc(slices.Values(slices.Sorted(maps.Keys(t))), func(a, b string) int { return t[a].line - t[b].line })
}

func (v value) unknown(known []string) error {
	advice := "use one of " + strings.Join(known, ", ")
	if _, isSetting := keyNamed(v.key); isSetting {
		advice = "it belongs under [scenario], or [experiment.scenario]"
	} else if slices.Contains(layerKeys, v.key) && v.file != "" {
		advice = "it belongs at the top of the file or of an [[experiment]], above any other line in brackets"
	}
	return v.locate(fmt.Errorf("there is no setting %q here: %s", v.key, advice))
}

// normalizeKey converts a word to lower case, and its hyphens and spaces to underscores.
func normalizeKey(word string) string {
	return strings.NewReplacer("-", "_", " ", "_").Replace(strings.ToLower(strings.TrimSpace(word)))
}
