package dissect

import (
	"fmt"
	"strings"

	"github.com/hopbridge/hopbridge/gocore/routing"
	"github.com/hopbridge/hopbridge/internal/linklayer"
)

// Malformed is the message of a header that its protocol cannot read.
const Malformed = "malformed"

const linkPrefix = "link"

// Header returns the name of a frame's message, and its fields. Fields that are zero are left out,
// because in a struct they look the same as fields that the message does not have.
func Header(spec routing.Spec, link linklayer.Link, header []byte) (message string, fields []Field) {
	wrapping, rest, ok := link.Unwrap(header)
	fields = new(walker).walk(linkPrefix, wrapping)
	switch {
	case !ok:
		return Malformed, nil
	case wrapping.Ack != nil && wrapping.Ack.IsAck:
		return "acknowledgement", fields
	case wrapping.Fragment != nil && wrapping.Fragment.Index > 0:
		return "fragment", fields
	case spec.Protocol.Decode == nil:
		return "frame", fields
	}
	message, content := spec.Protocol.Decode(spec.Options, rest)
	switch {
	case message != "":
		return message, append(fields, new(walker).walk(spec.Protocol.Name, content)...)
	case wrapping.Fragment != nil:
		return "fragment", fields // the header continues in the next fragment
	}
	return Malformed, fields
}

// Line formats the result of Header on one line.
func Line(spec routing.Spec, link linklayer.Link, header []byte) string {
	line, fields := Header(spec, link, header)
	if len(header) > 0 && (line == Malformed || spec.Protocol.Decode == nil) {
		line += fmt.Sprintf(" %x", header)
	}
	for i, field := range fields {
		if i > 0 && fields[i-1].Name == field.Name {
			line += "," + field.Value
		} else {
			line += " " + strings.TrimPrefix(field.Name, spec.Protocol.Name+".") + "=" + field.Value
		}
	}
	return line
}

// Declared returns each field that a protocol's headers can have, once. If fields have
// the same name but different types, the declared type is text.
func Declared(protocols []routing.Protocol) ([]Field, error) {
	w := walker{declaring: true}
	w.walk(linkPrefix, linklayer.Wrapping{})
	for _, protocol := range protocols {
		spec, err := protocol.With()
		if err != nil {
			return nil, err
		}
		if protocol.Decode != nil {
			_, content := protocol.Decode(spec.Options, nil)
			w.walk(protocol.Name, content)
		}
	}
	var fields []Field
	index := map[string]int{}
	for _, field := range w.fields {
		if i, known := index[field.Name]; !known {
			index[field.Name] = len(fields)
			fields = append(fields, Field{Name: field.Name, Type: field.Type})
		} else if fields[i].Type != field.Type {
			fields[i].Type = "text"
		}
	}
	return fields, nil
}
