package check

import (
	"cmp"
	"crypto/sha256"
	"encoding/binary"
	"fmt"
	"io"
	"net/url"
	"path/filepath"
	"slices"
	"strings"

	"github.com/schemeflow/schemeflow/cps"
	"github.com/schemeflow/schemeflow/internal/diagnose/outline"
)

const sarifSchema = "https://docs.oasis-open.org/sarif/sarif/v2.1.0/errata01/os/schemas/sarif-schema-2.1.0.json"

// The part of SARIF 2.1.0 that findings need.
type (
	sarifLog struct {
		Schema  string     `json:"$schema"`
		Version string     `json:"version"`
		Runs    []sarifRun `json:"runs"`
	}
	sarifRun struct {
		Tool struct {
			Driver sarifDriver `json:"driver"`
		} `json:"tool"`
		ColumnKind string        `json:"columnKind"`
		Results    []sarifResult `json:"results"`
	}
	sarifDriver struct {
		Name    string      `json:"name"`
		Version string      `json:"version"`
		Rules   []sarifRule `json:"rules"`
	}
	sarifRule struct {
		ID          Kind      `json:"id"`
		Summary     sarifText `json:"shortDescription"`
		Description sarifText `json:"fullDescription"`
		Help        sarifText `json:"help"`
		Default     struct {
			Level Severity `json:"level"`
		} `json:"defaultConfiguration"`
	}
	sarifText struct {
		Text string `json:"text"`
	}
	sarifResult struct {
		RuleID       Kind              `json:"ruleId"`
		RuleIndex    int               `json:"ruleIndex"`
		Level        Severity          `json:"level"`
		Message      sarifText         `json:"message"`
		Locations    []sarifLocation   `json:"locations"`
		Fingerprints map[string]string `json:"partialFingerprints"`
		Related      []sarifLocation   `json:"relatedLocations,omitempty"`
		CodeFlows    []sarifCodeFlow   `json:"codeFlows,omitempty"`
		Properties   map[string]string `json:"properties,omitempty"`
	}
	sarifCodeFlow struct {
		ThreadFlows []sarifThreadFlow `json:"threadFlows"`
	}
	sarifThreadFlow struct {
		Locations []sarifStep `json:"locations"`
	}
	sarifStep struct {
		Location sarifLocation `json:"location"`
	}
	sarifLocation struct {
		Physical *sarifPhysical `json:"physicalLocation,omitempty"`
		Message  *sarifText     `json:"message,omitempty"`
	}
	sarifPhysical struct {
		Artifact struct {
			URI string `json:"uri"`
		} `json:"artifactLocation"`
		Region struct {
			Line      int32 `json:"startLine"`
			Column    int32 `json:"startColumn"`
			EndLine   int32 `json:"endLine"`
			EndColumn int32 `json:"endColumn"`
			// Snippet is given for a form that is on one line.
			Snippet *sarifText `json:"snippet,omitempty"`
		} `json:"region"`
	}
)

// WriteSARIF writes the findings as a SARIF 2.1.0 log, with each path as a code flow.
func (f *Findings) WriteSARIF(w io.Writer, toolVersion string) error {
	run := sarifRun{ColumnKind: "unicodeCodePoints", Results: []sarifResult{}}
	run.Tool.Driver = sarifDriver{Name: "cfa", Version: toolVersion}
	for _, r := range rules() {
		described := sarifRule{ID: r.kind, Summary: sarifText{r.summary}, Description: sarifText{r.description}}
		described.Help.Text = r.advice + ` The comment "; ` + Silencer + `" silences a finding on its line.`
		described.Default.Level = r.level
		run.Tool.Driver.Rules = append(run.Tool.Driver.Rules, described)
	}
	files, occurrences := outline.Files{}, map[uint64]int{}
	for i := range f.List {
		result, hash := sarifResultOf(&f.List[i], files), fingerprint(&f.List[i], files)
		occurrences[hash]++
		// This is the one key by which GitHub matches an alert with that of an earlier run.
		result.Fingerprints = map[string]string{"primaryLocationLineHash": fmt.Sprintf("%016x:%d", hash, occurrences[hash])}
		run.Results = append(run.Results, result)
	}
	return newEncoder(w).Encode(sarifLog{Schema: sarifSchema, Version: "2.1.0", Runs: []sarifRun{run}})
}

// fingerprint identifies a finding by its kind and its source text: its line, that
// of its caller, and the start of the definition around it. It has no line number
// and no white space, so it stays the same when code is added above or indented.
func fingerprint(f *Finding, files outline.Files) uint64 {
	texts := []string{string(f.Kind)}
	for _, pos := range []cps.Pos{f.Pos, f.Caller} {
		if !pos.IsValid() {
			continue
		}
		texts = append(texts, files.Of(pos.File).Line(pos.Line))
		outermost := files.At(pos)
		for outermost != nil && outermost.Parent != nil {
			outermost = outermost.Parent
		}
		if outermost != nil {
			texts = append(texts, files.Of(pos.File).Line(outermost.Pos.Line))
		}
	}
	if f.Pos.IsValid() {
		texts = append(texts, f.Pos.File.Name)
	}
	hash := sha256.Sum256([]byte(strings.Join(strings.Fields(strings.Join(texts, "\x00")), "")))
	return binary.BigEndian.Uint64(hash[:])
}

func sarifResultOf(f *Finding, files outline.Files) sarifResult {
	result := sarifResult{
		RuleID: f.Kind, RuleIndex: slices.IndexFunc(rules(), func(r rule) bool { return r.kind == f.Kind }),
		Level: f.Severity, Message: *sarifMessage(f.Message), Locations: []sarifLocation{sarifLocationOf(f.Pos, "", files)},
	}
	if f.Expected != "" {
		result.Properties = map[string]string{"expected": f.Expected, "arrives": f.Arrives}
	}
	if f.Caller.IsValid() {
		result.Related = append(result.Related, sarifLocationOf(f.Caller, "it fails for this call", files))
	}
	if f.Inside.IsValid() {
		result.Related = append(result.Related, sarifLocationOf(f.Inside, "it fails here, in a dependency", files))
	}
	for _, pos := range f.Also {
		result.Related = append(result.Related, sarifLocationOf(pos, "the same cause fails here too", files))
	}
	if len(f.Way) > 0 {
		var flow sarifThreadFlow
		for _, step := range f.Way {
			flow.Locations = append(flow.Locations, sarifStep{sarifLocationOf(step.Pos, step.Text, files)})
		}
		flow.Locations = append(flow.Locations, sarifStep{sarifLocationOf(cmp.Or(f.Inside, f.Pos), f.Message, files)})
		result.CodeFlows = []sarifCodeFlow{{[]sarifThreadFlow{flow}}}
	}
	return result
}

// sarifMessage escapes what SARIF would take for a placeholder.
func sarifMessage(text string) *sarifText {
	return &sarifText{strings.NewReplacer("{", "{{", "}", "}}").Replace(text)}
}

func sarifLocationOf(pos cps.Pos, message string, files outline.Files) (location sarifLocation) {
	if message != "" {
		location.Message = sarifMessage(message)
	}
	if !pos.IsValid() {
		return location
	}
	location.Physical = &sarifPhysical{}
	location.Physical.Artifact.URI = uriOf(pos.File.Name)
	region := &location.Physical.Region
	region.Line, region.Column, region.EndLine, region.EndColumn = pos.Line, pos.Col, pos.Line, pos.Col+1
	if form := files.At(pos); form != nil {
		if region.EndLine, region.EndColumn = form.After.Line, form.After.Col; region.EndLine == pos.Line {
			region.Snippet = &sarifText{form.Text()}
		}
	}
	return location
}

func uriOf(name string) string {
	uri := url.URL{Path: filepath.ToSlash(name)}
	if filepath.IsAbs(name) {
		uri.Scheme, uri.Path = "file", "/"+strings.TrimPrefix(uri.Path, "/")
	}
	return uri.String()
}
