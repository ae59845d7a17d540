package schemeflow

import (
	"io"

	"github.com/schemeflow/schemeflow/scheme"
)

// WriteDescription writes a flow description of the analysed program, which must
// be one Scheme library. Its clients can give that as LoadOptions.Flow in place
// of its source.
func (a *Analysis) WriteDescription(w io.Writer) error {
	return scheme.Describe(w, a.program.CPS, a.Result)
}
