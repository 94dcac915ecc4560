package dissect

import (
	"bufio"
	_ "embed"
	"encoding/hex"
	"fmt"
	"io"
	"strings"

	"github.com/hopbridge/hopbridge/gocore/catalog"
	"github.com/hopbridge/hopbridge/internal/linklayer"
)

// Command is the subcommand that the dissector starts, and that calls [Serve].
const Command = "dissect"

//go:embed hopbridge.lua
var dissector string

// Dissector returns the Lua plug-in for Wireshark. The plug-in runs the given program to decode headers.
func Dissector(program string) string {
	var escaped strings.Builder
	for _, b := range []byte(program) {
		fmt.Fprintf(&escaped, `\%03d`, b)
	}
	return strings.Replace(dissector, "@PROGRAM@", escaped.String(), 1)
}

// Serve first lists all fields, as NAME TYPE. Then it answers each line of PROTOCOL LINK HEX with the
// message's name and its fields, as NAME VALUE. Tabs separate the words, and an empty line ends a list.
func Serve(in io.Reader, out io.Writer) error {
	declared, err := Declared(catalog.All())
	if err != nil {
		return err
	}
	answers := bufio.NewWriter(out)
	for _, field := range declared {
		fmt.Fprintf(answers, "%s\t%s\n", field.Name, field.Type)
	}
	questions := bufio.NewScanner(in)
	for {
		fmt.Fprintln(answers)
		if err := answers.Flush(); err != nil {
			return err
		}
		if !questions.Scan() {
			return nil
		}
		message, fields := answer(strings.Split(questions.Text()+"\t\t", "\t"))
		fmt.Fprintln(answers, message)
		for _, field := range fields {
			fmt.Fprintf(answers, "%s\t%s\n", field.Name, field.Value)
		}
	}
}

func answer(words []string) (string, []Field) {
	spec, err := catalog.Parse(words[0])
	if err != nil {
		return printable(err.Error()), nil
	}
	header, err := hex.DecodeString(words[2])
	if err != nil {
		return Malformed, nil
	}
	link := linklayer.Link{Acknowledged: !strings.Contains(words[1], "unacknowledged")}
	if strings.Contains(words[1], "fragments") {
		link.MaxMessage = 1
	}
	return Header(spec, link, header)
}

// LinkWords describes a link for a capture file. The dissector needs this description to decode the frames.
func LinkWords(link linklayer.Link) string {
	words := "acknowledged"
	if !link.Acknowledged {
		words = "unacknowledged"
	}
	if link.MaxMessage > 0 {
		words += ",fragments"
	}
	return words
}
