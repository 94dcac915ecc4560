// Package trace writes and reads the events that cores got, and their answers. The format
// is in tracepb/trace.proto.
//
// A run has millions of events and answers, so this package encodes them directly, and a test
// checks that encoding against the schema. Other records use the generated messages.
package trace

import (
	"hash/crc32"

	"google.golang.org/protobuf/encoding/protowire"
)

//go:generate protoc --go_out=. --go_opt=paths=source_relative tracepb/trace.proto

// Version is the newest format, which is the one that is written.
const Version = 1

// magic is a Trace's first field, and the tag of its second.
const magic = "\x0a\x0fhopbridge trace\x10"

const (
	recordTag    = 3<<3 | byte(protowire.BytesType)
	checksumTag  = 15<<3 | byte(protowire.Fixed32Type)
	checksumSize = 5
	// maxRecord is far above any answer, and bounds what a damaged length can make a reader allocate.
	maxRecord = 16 << 20
)

// Kind is a record's content, by its number in the schema.
type Kind protowire.Number

// The kinds of record.
const (
	Birth Kind = iota + 1
	Event
	Answer
	Death
)

var castagnoli = crc32.MakeTable(crc32.Castagnoli)

// Handle returns a payload's handle that contains the packet's number. The serial
// distinguishes the copies of one packet.
func Handle(packet, serial uint64) uint64 { return packet<<32 | serial&(1<<32-1) }

// PacketOf returns the packet of such a handle, or 0.
func PacketOf(handle uint64) uint64 { return handle >> 32 }
