package term

// A Page stands for up to 64 questions about terms, such as the non-terminals
// of one language. Only its address matters.
type Page struct{ _ byte }

// A Memo holds one term's answers to the questions of one Page, a bit for each.
type Memo struct {
	page       *Page
	next       *Memo
	Known, Yes uint64
}

// Memo returns t's answers to the page's questions.
func (t *Term) Memo(page *Page) *Memo {
	memo := &t.memo
	for memo.page != page {
		if memo.page == nil {
			memo.page = page
			break
		}
		if memo.next == nil {
			memo.next = &Memo{}
		}
		memo = memo.next
	}
	return memo
}
