package check

import (
	"fmt"
	"slices"

	"terraform-provider-unifiedassurance/internal/dialects"
	"terraform-provider-unifiedassurance/internal/release"
)

// consequences explains the answers that limit what the user can do.
var consequences = map[dialects.Answer]string{
	dialects.RowsCatalogue: "Every role lists every permission, so no read can tell whether a role holds one that has no operations, such as global/SUPER. " +
		"The provider sends such a grant, but cannot import it or see it drift, and an update may drop one that it does not manage. Confirm those in the web interface.",
	dialects.PutKeeps: "The server keeps the permissions that an update leaves out, so a permission that has no operations, such as global/SUPER, cannot be revoked through the API. " +
		"Revoke it in the web interface.",
	dialects.ListRowsAbsent:      readsEachRole,
	dialects.ListRowsEmpty:       readsEachRole,
	dialects.WriteReplyNoRows:    readsAfterWrites,
	dialects.WriteReplyNone:      readsAfterWrites,
	dialects.ListsCut:            "The server cuts long lists, so a list takes several requests.",
	dialects.FilterIgnored:       "The server ignores filters, so destroying many roles is slow where there are many user groups.",
	dialects.DuplicatesAccepted:  "The server accepts two roles of one name. The provider makes none, but a role that shares its name can be imported or looked up only by its ID.",
	dialects.UnavailableDropped:  "The server silently drops an operation that a permission does not offer. Where no role reveals what is offered, that fails at apply, not at plan.",
	dialects.SortRefused:         "The server refuses to sort, so a list that is too long for one reply fails if its order changes between pages.",
	dialects.GroupUsersOther:     "A group's members come in a shape that the provider does not know, so changing or destroying a group needs read on AAA/Users.",
	dialects.GroupDeleteMissing:  "The server cannot delete user groups, so destroying one fails. Delete it in the web interface, or take it out of state.",
	dialects.PropertyListMissing: onlyPropertiesInUse,
	dialects.ListPropertiesEmpty: "Lists do not show a group's restrictions, so a plan takes a request for each user group.",
}

const (
	onlyPropertiesInUse = "Without the list of properties, a group can be given only those that some group's record shows."
	readsEachRole       = "Lists do not show what roles grant, so export and unifiedassurance_roles take a request for each role."
	readsAfterWrites    = "The reply to a write does not show its result, so each write takes another request to verify."
)

// onlyByWriting has the default answer of each question that only a write can answer.
var onlyByWriting = []dialects.Answer{
	dialects.PutRemoves, dialects.Refusal400, dialects.WriteReplyWhole, dialects.DuplicatesRefused, dialects.TextAsSent,
	dialects.UnavailableRefused, dialects.GroupPutKeeps, dialects.GroupDeleteOffered, dialects.PropertiesSet, dialects.PropertyPutRemoves,
}

// findings is the dialect, as far as it has been observed.
type findings struct {
	// answers is keyed by the name of the question.
	answers map[string]dialects.Answer
	// unrecognizedReplies describes the replies that fit no known answer.
	unrecognizedReplies []string
	// remarks adds detail to an answer that was observed.
	remarks []string
}

func newFindings() findings { return findings{answers: map[string]dialects.Answer{}} }

func (f *findings) observed(answer dialects.Answer) {
	question, _ := answer.Split()
	f.answers[question] = answer
}

// observedIf records one answer if the condition holds, and the other if it does not.
func (f *findings) observedIf(condition bool, ifTrue, ifFalse dialects.Answer) {
	if condition {
		f.observed(ifTrue)
	} else {
		f.observed(ifFalse)
	}
}

func (f *findings) unrecognized(what, shape string) {
	f.unrecognizedReplies = append(f.unrecognizedReplies, what+": "+shape)
}

func (f *findings) remark(format string, args ...any) {
	f.remarks = append(f.remarks, fmt.Sprintf(format, args...))
}

func (f *findings) explain(to *report) {
	var limits []string
	for _, question := range dialects.Questions {
		consequence, isLimit := consequences[f.answers[question.Name()]]
		if isLimit {
			limits = append(limits, consequence)
		}
	}
	printList(to, "What this server's dialect means for you:", limits)
}

func (f *findings) print(to *report, hasWritten bool) {
	printList(to, "Replies of no known kind, by their shape:", f.unrecognizedReplies)
	if len(f.answers) == 0 {
		to.paragraph("The dialect is unknown: the check did not get that far.")
		return
	}
	command := release.Name + " sandbox"
	var unknown, needWrite []string
	for _, question := range dialects.Questions {
		name := question.Name()
		answer, isObserved := f.answers[name]
		switch {
		case isObserved:
			_, choice := answer.Split()
			command += " -" + name + " " + choice
		case !hasWritten && slices.Contains(onlyByWriting, question.Answers[0]):
			needWrite = append(needWrite, name+": "+question.Description)
		default:
			unknown = append(unknown, name+": "+question.Description)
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
		to.printIndented("  * ", item)
	}
}
