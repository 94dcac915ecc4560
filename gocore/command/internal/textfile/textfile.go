// Package textfile reads text and tables as people and spreadsheets save them.
package textfile

import (
	"bytes"
	"compress/gzip"
	"errors"
	"fmt"
	"io"
	"os"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

// The limits are far more than a table of a million nodes takes.
const maxBytes, maxLines = 256 << 20, 20_000_000

var errTooLarge = fmt.Errorf("it holds more than %d MB: keep only the columns, nodes or times that are needed", maxBytes>>20)

// Read returns a file's text in UTF-8, with lines that end in \n. The file may be gzipped.
func Read(path string) (string, error) {
	file, err := os.Open(path)
	if err != nil {
		return "", err
	}
	defer func() { _ = file.Close() }() // it was only read
	if info, err := file.Stat(); err == nil && info.Size() > maxBytes {
		return "", fmt.Errorf("%s: %w", path, errTooLarge)
	}
	data, err := io.ReadAll(io.LimitReader(file, maxBytes+1))
	if err != nil {
		return "", err
	}
	text, err := decode(data)
	if err != nil {
		return "", fmt.Errorf("%s: %w", path, err)
	}
	return text, nil
}

// gunzip decompresses twice, first only to measure the size, so that rejecting a large file takes no memory.
func gunzip(packed []byte) ([]byte, error) {
	unpack := func(to io.Writer) (int64, error) {
		reader, err := gzip.NewReader(bytes.NewReader(packed))
		if err != nil {
			return 0, err
		}
		return io.Copy(to, io.LimitReader(reader, maxBytes+1))
	}
	size, err := unpack(io.Discard)
	if err != nil {
		return nil, fmt.Errorf("it is a damaged gzip file (%w): copy or compress it again", err)
	}
	if size > maxBytes {
		return nil, errTooLarge
	}
	data := bytes.NewBuffer(make([]byte, 0, size+bytes.MinRead))
	_, err = unpack(data)
	return data.Bytes(), err
}

var lineEnds = strings.NewReplacer("\r\r\n", "\n", "\r\n", "\n", "\r", "\n", "\ufeff", "")

func decode(data []byte) (string, error) {
	if len(data) > maxBytes {
		return "", errTooLarge
	}
	if bytes.HasPrefix(data, []byte{0x1f, 0x8b}) {
		var err error
		data, err = gunzip(data)
		if err != nil {
			return "", err
		}
	}
	decoded, err := toUTF8(data)
	// DOS ends a text with Ctrl-Z.
	decoded = bytes.TrimRight(decoded, "\x00\x1a")
	if err != nil || bytes.IndexByte(decoded, 0) >= 0 {
		return "", errors.New("it is not a text file: save it as plain text, such as CSV")
	}
	text := lineEnds.Replace(string(decoded))
	if strings.Count(text, "\n") > maxLines {
		return "", fmt.Errorf("it has more than %d lines: keep only those that are needed", maxLines)
	}
	return text, nil
}

// encodingOf detects UTF-16 and UTF-32 by the byte-order mark, or else by a zero byte in the first character. It
// returns nil for an encoding in which ASCII characters take one byte.
func encodingOf(data []byte) encoding.Encoding {
	var b [4]byte
	whole := copy(b[:], data) == len(b)
	switch {
	case !whole:
	case b == [4]byte{0xff, 0xfe, 0, 0}:
		return utf32.UTF32(utf32.LittleEndian, utf32.IgnoreBOM)
	case b == [4]byte{0, 0, 0xfe, 0xff}:
		return utf32.UTF32(utf32.BigEndian, utf32.IgnoreBOM)
	case b[0] == 0xff && b[1] == 0xfe, b[0] != 0 && b[1] == 0:
		return unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)
	case b[0] == 0xfe && b[1] == 0xff, b[0] == 0 && b[1] != 0:
		return unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)
	}
	return nil
}

func toUTF8(data []byte) ([]byte, error) {
	if wide := encodingOf(data); wide != nil {
		return wide.NewDecoder().Bytes(data)
	}
	if utf8.Valid(data) {
		return data, nil
	}
	// Digits and separators are the same in every code page, so a wrong guess can corrupt a name but never a
	// number.
	mixed, decoded := isMostlyUTF8(data), make([]byte, 0, len(data))
	for len(data) > 0 {
		c, size := utf8.DecodeRune(data)
		if size == 1 || !mixed {
			c, size = charmap.Windows1252.DecodeByte(data[0]), 1
			if c == utf8.RuneError {
				// A byte that the code page lacks keeps its value, so that different names stay different.
				c = rune(data[0])
			}
		}
		decoded = utf8.AppendRune(decoded, c)
		data = data[size:]
	}
	return decoded, nil
}

// isMostlyUTF8 distinguishes UTF-8 with a few invalid bytes from text in a code page.
func isMostlyUTF8(data []byte) bool {
	balance := 0
	for _, c := range string(data) {
		if c == utf8.RuneError {
			balance--
		} else if c >= utf8.RuneSelf {
			balance++
		}
	}
	return balance >= 0 || bytes.HasPrefix(data, []byte("\ufeff"))
}
