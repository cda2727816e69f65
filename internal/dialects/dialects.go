// Package dialects names the behaviours that Oracle's reference leaves open, and the possible
// answers to each. The sandbox imitates a dialect, and the check command detects a server's.
//
// The package imports no other package of this project.
package dialects

import (
	"slices"
	"strings"
)

// Answer is one answer to one open question, written as "question=answer".
type Answer string

// The answers. Questions says what each means.
const (
	RowsOwn            Answer = "rows=own"
	RowsCatalogue      Answer = "rows=catalogue"
	PutRemoves         Answer = "put=removes"
	PutKeeps           Answer = "put=keeps"
	ListRowsComplete   Answer = "list-rows=complete"
	ListRowsAbsent     Answer = "list-rows=absent"
	ListRowsEmpty      Answer = "list-rows=empty"
	UnknownID404       Answer = "unknown-id=404"
	UnknownIDEmpty     Answer = "unknown-id=empty"
	UnknownID200       Answer = "unknown-id=200"
	UnknownID500       Answer = "unknown-id=500"
	Refusal400         Answer = "refusal=400"
	Refusal422         Answer = "refusal=422"
	Refusal200         Answer = "refusal=200"
	Refusal500         Answer = "refusal=500"
	NumbersJSON        Answer = "numbers=json"
	NumbersStrings     Answer = "numbers=strings"
	WriteReplyWhole    Answer = "write-reply=whole"
	WriteReplyNoRows   Answer = "write-reply=no-rows"
	WriteReplyNone     Answer = "write-reply=none"
	ListsWhole         Answer = "lists=whole"
	ListsCut           Answer = "lists=cut"
	FilterApplied      Answer = "filter=applied"
	FilterIgnored      Answer = "filter=ignored"
	DuplicatesRefused  Answer = "duplicates=refused"
	DuplicatesAccepted Answer = "duplicates=accepted"
	TextAsSent         Answer = "text=as-sent"
	TextTrimmed        Answer = "text=trimmed"
	UnavailableRefused Answer = "unavailable=refused"
	UnavailableDropped Answer = "unavailable=dropped"
	StartRecords       Answer = "start=records"
	StartPages         Answer = "start=pages"
	SortApplied        Answer = "sort=applied"
	SortRefused        Answer = "sort=refused"

	GroupUsersUserID     Answer = "group-users=user-id"
	GroupUsersID         Answer = "group-users=id"
	GroupUsersBare       Answer = "group-users=bare"
	GroupUsersOther      Answer = "group-users=other"
	GroupPutKeeps        Answer = "group-put=keeps"
	GroupPutEmpties      Answer = "group-put=empties"
	GroupDeleteOffered   Answer = "group-delete=offered"
	GroupDeleteMissing   Answer = "group-delete=missing"
	DeleteMembersRefused Answer = "delete-members=refused"
	DeleteMembersDone    Answer = "delete-members=done"

	ListPropertiesShown Answer = "list-properties=shown"
	ListPropertiesEmpty Answer = "list-properties=empty"
	LeftOutStays        Answer = "member-left-out=stays"
	LeftOutNoGroup      Answer = "member-left-out=no-group"
	PropertiesSet       Answer = "properties=set"
	PropertiesAll       Answer = "properties=all"
	PropertyPutRemoves  Answer = "property-put=removes"
	PropertyPutKeeps    Answer = "property-put=keeps"
	PropertyListOffered Answer = "property-list=offered"
	PropertyListMissing Answer = "property-list=missing"
	IDsFresh            Answer = "ids=fresh"
	IDsReused           Answer = "ids=reused"
)

// CutListLength is the most records in a reply under ListsCut. It is so small that even the stock
// roles take several pages.
const CutListLength = 4

// Question is one open behaviour. Its first answer is the default.
type Question struct {
	Description string
	Answers     []Answer
}

// Questions are the open behaviours.
var Questions = []Question{
	{"which rows a role record carries", []Answer{RowsOwn, RowsCatalogue}},
	{"what PUT does with rows that it is not sent", []Answer{PutRemoves, PutKeeps}},
	{"a role's Permissions, and a group's arrays, in a list reply", []Answer{ListRowsComplete, ListRowsAbsent, ListRowsEmpty}},
	{"what an unknown ID gets", []Answer{UnknownID404, UnknownIDEmpty, UnknownID200, UnknownID500}},
	{"the status of a refused write", []Answer{Refusal400, Refusal422, Refusal200, Refusal500}},
	{"how numbers and flags are written", []Answer{NumbersJSON, NumbersStrings}},
	{"the record in the reply to a write", []Answer{WriteReplyWhole, WriteReplyNoRows, WriteReplyNone}},
	{"whether list replies stop at four records", []Answer{ListsWhole, ListsCut}},
	{"what becomes of a filter", []Answer{FilterApplied, FilterIgnored}},
	{"a second role or group of the same name", []Answer{DuplicatesRefused, DuplicatesAccepted}},
	{"how names and descriptions are stored", []Answer{TextAsSent, TextTrimmed}},
	{"a flag that is not available", []Answer{UnavailableRefused, UnavailableDropped}},
	{"what a list's start counts", []Answer{StartRecords, StartPages}},
	{"what becomes of a sort by the ID", []Answer{SortApplied, SortRefused}},
	{"what a group's Users are when read", []Answer{GroupUsersUserID, GroupUsersID, GroupUsersBare, GroupUsersOther}},
	{"what a group's PUT does with what it is not sent", []Answer{GroupPutKeeps, GroupPutEmpties}},
	{"the route that deletes a group", []Answer{GroupDeleteOffered, GroupDeleteMissing}},
	{"deleting a group that has members", []Answer{DeleteMembersRefused, DeleteMembersDone}},
	{"a member whom a group's PUT leaves out", []Answer{LeftOutNoGroup, LeftOutStays}},
	{"which properties a group's record carries", []Answer{PropertiesSet, PropertiesAll}},
	{"what a group's PUT does with a property that it is not sent", []Answer{PropertyPutRemoves, PropertyPutKeeps}},
	{"the route that lists properties", []Answer{PropertyListOffered, PropertyListMissing}},
	{"the ID of a deleted record", []Answer{IDsFresh, IDsReused}},
	{"a group's Properties in a list reply that has its other arrays", []Answer{ListPropertiesShown, ListPropertiesEmpty}},
}

// Name returns the question's name, which is also the sandbox command's flag for it.
func (q Question) Name() string {
	name, _ := q.Answers[0].Split()
	return name
}

// Split returns the name of the question and the name of the answer.
func (a Answer) Split() (question, answer string) {
	question, answer, _ = strings.Cut(string(a), "=")
	return question, answer
}

// Dialect is a set of answers. A question that it leaves out has its default.
type Dialect []Answer

// Has reports whether the answer was chosen.
func (d Dialect) Has(answer Answer) bool { return slices.Contains(d, answer) }
