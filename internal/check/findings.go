package check

import (
	"fmt"
	"slices"

	"terraform-provider-unifiedassurance/internal/release"
	"terraform-provider-unifiedassurance/internal/sandbox"
)

// meanings has the answers that limit the user.
var meanings = map[sandbox.Answer]string{
	sandbox.RowsCatalogue: "Every role shows a row for every permission, so no read can tell whether a role holds one that has no operations, such as global/SUPER. " +
		"The provider sends such a grant, but cannot import it or see it drift, and an update may drop one that it does not manage. Confirm those in the web interface.",
	sandbox.PutKeeps: "The server keeps rows that it is not sent, so a permission that has no operations, such as global/SUPER, cannot be revoked through the API. " +
		"Revoke it in the web interface.",
	sandbox.ListRowsAbsent:      readsEachRole,
	sandbox.ListRowsEmpty:       readsEachRole,
	sandbox.WriteReplyNoRows:    readsAfterWrites,
	sandbox.WriteReplyNone:      readsAfterWrites,
	sandbox.ListsCut:            "The server cuts long lists, so a list takes several requests.",
	sandbox.FilterIgnored:       "The server ignores filters, so destroying many roles is slow where there are many user groups.",
	sandbox.DuplicatesAccepted:  "The server accepts two roles of one name. The provider makes none, but a role that shares its name can be imported or looked up only by its ID.",
	sandbox.UnavailableDropped:  "The server silently drops an operation that a permission does not offer. Where no role reveals what is offered, that fails at apply, not at plan.",
	sandbox.SortRefused:         "The server refuses to sort, so a list that is too long for one reply fails if its order changes between pages.",
	sandbox.GroupUsersOther:     "A group's members come in a shape that the provider does not know, so changing or destroying a group needs read on AAA/Users.",
	sandbox.GroupDeleteMissing:  "The server cannot delete user groups, so destroying one fails. Delete it in the web interface, or take it out of state.",
	sandbox.PropertyListMissing: onlyPropertiesInUse,
}

const (
	onlyPropertiesInUse = "Without the list of properties, a group can be given only those that some group's record shows."
	readsEachRole       = "Lists do not show what roles grant, so export and unifiedassurance_roles take a request for each role."
	readsAfterWrites    = "The reply to a write does not show its result, so each write takes another request to verify."
)

// onlyByWriting has a sample answer to each question that no read can settle.
var onlyByWriting = []sandbox.Answer{
	sandbox.PutRemoves, sandbox.Refusal400, sandbox.WriteReplyWhole, sandbox.DuplicatesRefused, sandbox.TextAsSent,
	sandbox.UnavailableRefused, sandbox.GroupPutKeeps, sandbox.GroupDeleteOffered, sandbox.PropertiesSet, sandbox.PropertyPutRemoves,
}

// findings is the dialect, as far as it has been observed.
type findings struct {
	// answers are by the question's name.
	answers map[string]sandbox.Answer
	// oddities describe what fits no known answer, and remarks qualify one that does.
	oddities, remarks []string
}

func newFindings() findings { return findings{answers: map[string]sandbox.Answer{}} }

func (f *findings) observed(answer sandbox.Answer) {
	question, _ := answer.Split()
	f.answers[question] = answer
}

// either notes yes or no.
func (f *findings) either(isYes bool, yes, no sandbox.Answer) {
	if isYes {
		no = yes
	}
	f.observed(no)
}

func (f *findings) describe(what, shape string) { f.oddities = append(f.oddities, what+": "+shape) }

func (f *findings) remark(format string, args ...any) {
	f.remarks = append(f.remarks, fmt.Sprintf(format, args...))
}

func nameOf(question sandbox.Question) string {
	name, _ := question.Answers[0].Split()
	return name
}

func (f *findings) explain(to *report) {
	var limits []string
	for _, question := range sandbox.Questions {
		if meaning := meanings[f.answers[nameOf(question)]]; meaning != "" {
			limits = append(limits, meaning)
		}
	}
	printList(to, "What this server's dialect means for you:", limits)
}

func (f *findings) print(to *report, hasWritten bool) {
	printList(to, "Replies of no known kind, by their shape:", f.oddities)
	if len(f.answers) == 0 {
		to.paragraph("The dialect is unknown: the check did not get that far.")
		return
	}
	command := release.Name + " sandbox"
	var unknown, needWrite []string
	for _, question := range sandbox.Questions {
		name := nameOf(question)
		switch answer, isObserved := f.answers[name]; {
		case isObserved:
			_, choice := answer.Split()
			command += " -" + name + " " + choice
		case !hasWritten && slices.Contains(onlyByWriting, question.Answers[0]):
			needWrite = append(needWrite, name+": "+question.Ask)
		default:
			unknown = append(unknown, name+": "+question.Ask)
		}
	}
	printList(to, "Remarks:", f.remarks)
	printList(to, "Still unknown, as only check -write can observe it:", needWrite)
	printList(to, "Still unknown, as it could not be observed:", unknown)
	to.paragraph("This imitates what was observed:")
	to.print(command)
}

func printList(to *report, title string, items []string) {
	if len(items) > 0 {
		to.paragraph("%s", title)
	}
	for _, item := range items {
		to.hang("  * ", item)
	}
}
