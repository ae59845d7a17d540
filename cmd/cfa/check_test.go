package main

import (
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestColourIsForTerminalsAndHonoursNoColor(t *testing.T) {
	t.Setenv("NO_COLOR", "")
	assert.True(t, wantsColour("auto", true))
	assert.False(t, wantsColour("auto", false))
	assert.False(t, wantsColour("never", true))
	t.Setenv("NO_COLOR", "1")
	assert.False(t, wantsColour("auto", true))
	assert.True(t, wantsColour("always", false))
}
