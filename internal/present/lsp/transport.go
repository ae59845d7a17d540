package lsp

import (
	"bufio"
	"bytes"
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"io"

	"go.lsp.dev/jsonrpc2"
)

// A transport carries messages, and gets over those that are malformed.
type transport struct {
	input          *input
	reader, writer jsonrpc2.Stream
}

// A duplex is what a stream takes. Closing standard input and output is left to the process.
type duplex struct {
	io.Reader
	io.Writer
}

func (duplex) Close() error { return nil }

func newTransport(in io.Reader, out io.Writer) *transport {
	t := &transport{input: &input{Reader: bufio.NewReaderSize(in, 64<<10)}, writer: jsonrpc2.NewStream(duplex{Writer: out})}
	t.reader = jsonrpc2.NewStream(duplex{Reader: t.input})
	return t
}

// read returns the next message that is well formed, or the error that ends the input.
func (t *transport) read(ctx context.Context) (jsonrpc2.Message, error) {
	for {
		message, _, err := t.reader.Read(ctx)
		if err == nil {
			return message, nil
		}
		if errors.Is(err, jsonrpc2.ErrInvalidHeader) {
			t.input.skipToHeader()
			t.reader = jsonrpc2.NewStream(duplex{Reader: t.input})
		}
		if ended := cmp.Or(t.input.err, ctx.Err()); ended != nil {
			return nil, ended
		}
		t.respond(jsonrpc2.ID{}, nil, jsonrpc2.NewError(jsonrpc2.ParseError, err.Error()))
	}
}

// send ignores a failure: the editor has gone, and its input will end too.
func (t *transport) send(message jsonrpc2.Message) {
	_, _ = t.writer.Write(context.Background(), message)
}

func (t *transport) respond(id jsonrpc2.ID, result json.RawMessage, err error) {
	t.send(jsonrpc2.NewResponse(id, jsonrpc2.RawMessage(result), err))
}

func notify[Params any](t *transport, method string, params Params) {
	if encoded, err := json.Marshal(params); err == nil {
		t.send(jsonrpc2.NewNotification(method, encoded))
	}
}

const headerStart = "Content-Length:"

// An input never hands over the start of a header together with what is before it.
// So a stream that has lost its place can be dropped, and the next message is not lost with it.
type input struct {
	*bufio.Reader
	err error
}

func (in *input) Read(p []byte) (int, error) {
	if _, in.err = in.Peek(1); in.err != nil {
		return 0, in.err
	}
	buffered, _ := in.Peek(in.Buffered())
	if i := bytes.Index(buffered[1:], []byte(headerStart)); i >= 0 {
		p = p[:min(len(p), i+1)]
	}
	return in.Reader.Read(p)
}

func (in *input) skipToHeader() {
	for {
		var next []byte
		if next, in.err = in.Peek(len(headerStart)); in.err != nil || string(next) == headerStart {
			return
		}
		_, _ = in.Discard(1) // it has been peeked at
	}
}
