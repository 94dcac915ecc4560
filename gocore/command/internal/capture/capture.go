// Package capture writes frames for Wireshark, as pcapng. An interface's description names the
// protocol and the kind of link, because the frames do not say that.
package capture

import (
	"bufio"
	"cmp"
	"encoding/binary"
	"os"

	"github.com/hopbridge/hopbridge/gocore/command/internal/dissect"
	"github.com/hopbridge/hopbridge/gocore/routing"
	"github.com/hopbridge/hopbridge/internal/linklayer"
)

// Medium is a LINKTYPE value of the pcap formats.
type Medium uint16

// The media whose frames we capture. None has a checksum at its end.
const (
	Ethernet   Medium = 1
	IEEE80211  Medium = 105
	IEEE802154 Medium = 230
)

const (
	sectionBlock, interfaceBlock, packetBlock = 0x0a0d0d0a, 1, 6
	descriptionOption, resolutionOption       = 3, 9
)

var little = binary.LittleEndian

// File is a capture that is being written.
type File struct {
	file       *os.File
	out        *bufio.Writer
	interfaces map[string]uint32
}

// Create replaces any file at path.
func Create(path string) (*File, error) {
	file, err := os.Create(path)
	if err != nil {
		return nil, err
	}
	f := &File{file, bufio.NewWriter(file), map[string]uint32{}}
	const byteOrder, version1, unknownLength = 0x1a2b3c4d, 1, 1<<64 - 1
	f.block(sectionBlock, little.AppendUint64(words(byteOrder, version1), unknownLength))
	return f, nil
}

// Close reports any failure to write.
func (f *File) Close() error { return cmp.Or(f.out.Flush(), f.file.Close()) }

func words(values ...uint32) (bytes []byte) {
	for _, value := range values {
		bytes = little.AppendUint32(bytes, value)
	}
	return bytes
}

func padded(bytes []byte) []byte { return append(bytes, make([]byte, -len(bytes)&3)...) }

func (f *File) block(kind uint32, body []byte) {
	body = padded(body)
	size := uint32(len(body) + 12)
	_, _ = f.out.Write(append(append(words(kind, size), body...), words(size)...)) // Close reports any failure
}

// Interface returns the number of the interface with these properties, counting from 0. It adds the interface if it is new.
func (f *File) Interface(medium Medium, protocol string, link linklayer.Link) uint32 {
	description := "hopbridge " + protocol + " " + dissect.LinkWords(link)
	if _, known := f.interfaces[description]; !known {
		const nanoseconds = 9
		f.interfaces[description] = uint32(len(f.interfaces))
		body := padded(append(words(uint32(medium), 0, descriptionOption|uint32(len(description))<<16), description...))
		f.block(interfaceBlock, append(body, words(resolutionOption|1<<16, nanoseconds, 0)...))
	}
	return f.interfaces[description]
}

// Sent adds what a core sent, framed as ns-3's module would on Ethernet. No core sees a payload's
// bytes, so they count as not captured.
func (f *File) Sent(at routing.Time, from routing.Address, protocol string, link linklayer.Link, action *routing.Action) {
	const etherType, broadcast, hasPayload = 0x88b5, 0x8000, 0x4000
	big, first := binary.BigEndian, uint16(len(action.Header))
	frame := big.AppendUint32([]byte{2, 0}, uint32(action.To))
	if action.To == routing.Everyone {
		frame[0], frame[1] = 0xff, 0xff
		first |= broadcast
	}
	if action.Payload.Present() {
		first |= hasPayload
	}
	frame = big.AppendUint32(append(frame, 2, 0), uint32(from))
	frame = big.AppendUint32(big.AppendUint16(big.AppendUint16(frame, etherType), first), uint32(from))
	frame = append(frame, action.Header...)
	fixed := words(f.Interface(Ethernet, protocol, link), uint32(at>>32), uint32(at), uint32(len(frame)), uint32(len(frame)+action.Payload.Length))
	f.block(packetBlock, append(fixed, frame...))
}
