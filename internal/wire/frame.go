package wire

import (
	"encoding/binary"
	"encoding/json"
	"errors"
	"fmt"
	"hash/crc32"
)

// Version is the version of the protocol. It is the first byte of every
// message in all versions, so that any two can tell that they differ.
const Version = 1

// A frame is the version, the length of the head, the head as JSON, the body,
// and a CRC-32C of all that. Numbers are big-endian.
const (
	prefixSize = 1 + 4
	crcSize    = 4
)

var castagnoli = crc32.MakeTable(crc32.Castagnoli)

// Encode returns the frame for a head and an optional body.
func Encode(head any, body []byte) ([]byte, error) {
	text, err := json.Marshal(head)
	if err != nil {
		return nil, err
	}
	frame := append(make([]byte, 0, prefixSize+len(text)+len(body)+crcSize), Version)
	frame = binary.BigEndian.AppendUint32(frame, uint32(len(text)))
	frame = append(append(frame, text...), body...)
	return binary.BigEndian.AppendUint32(frame, crc32.Checksum(frame, castagnoli)), nil
}

// Decode fills head from a frame and returns the body.
func Decode(frame []byte, head any) (body []byte, err error) {
	if len(frame) > 0 && frame[0] != Version {
		return nil, Errorf(Incompatible, "the other side speaks protocol version %d and this program version %d: "+
			"use the same release of Switchyard on both", frame[0], Version)
	}
	end := len(frame) - crcSize
	if end < prefixSize || binary.BigEndian.Uint32(frame[end:]) != crc32.Checksum(frame[:end], castagnoli) {
		return nil, Errorf(Unavailable, "a message was damaged on its way")
	}
	size := int(binary.BigEndian.Uint32(frame[1:]))
	if size > end-prefixSize {
		return nil, Errorf(Invalid, "malformed message")
	}
	if err := json.Unmarshal(frame[prefixSize:prefixSize+size], head); err != nil {
		return nil, Errorf(Invalid, "malformed message: %v", err)
	}
	return frame[prefixSize+size : end], nil
}

// A Code says what the caller can do about an Error.
type Code string

// The codes. Calls retry by themselves on Unavailable, and on no other.
const (
	Unavailable  Code = "unavailable"
	Invalid      Code = "invalid"
	NotFound     Code = "not-found"
	Denied       Code = "denied"
	Incompatible Code = "incompatible"
)

// An Error is a failure that crosses the network.
type Error struct {
	Code    Code   `json:"code"`
	Message string `json:"message"`
}

func (e *Error) Error() string { return e.Message }

// Errorf returns an Error.
func Errorf(code Code, format string, args ...any) error {
	return &Error{code, fmt.Sprintf(format, args...)}
}

// CodeOf returns the code of an Error in err's chain, and otherwise "".
func CodeOf(err error) Code {
	if e, ok := errors.AsType[*Error](err); ok {
		return e.Code
	}
	return ""
}
