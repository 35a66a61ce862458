package transcript

import (
	"fmt"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"pgregory.net/rapid"

	"github.com/rovertune/rovertune/internal/testkit/testenv"
)

func showSystems(systems []*Transcript) string {
	var shown []string
	for _, t := range systems {
		shown = append(shown, strings.TrimPrefix(t.System+" = "+show(t), " = "))
	}
	return strings.Join(shown, "; ")
}

func readSystems(text string, o ReadOptions) ([]*Transcript, error) {
	o.Stdin = strings.NewReader(text)
	read, err := ReadSystems([]Source{{"-", o}})
	if err != nil {
		return nil, err
	}
	return read[0], nil
}

// tableForms want what showSystems gives, or else a part of the error after "!".
var tableForms = []struct {
	about, columns, text, want, warning string
	reference                           bool
}{
	{about: "a long table", text: "model,id,ref,hyp\na,u1,x,x\nb,u1,x,z\na,u2,y,y\n", want: "a = u1: x | u2: y; b = u1: z"},
	{about: "its reference", text: "model,id,ref,hyp\na,u1,,x\nb,u1,x,z\na,u2,y,y\nb,u2,y,\n", want: "u1: x | u2: y", reference: true},
	{about: "references that differ", text: "model,id,ref,hyp\na,u1,x,x\nb,u1,y,z\n", want: "u1: x", warning: "different references", reference: true},
	{about: "no reference", text: "model,id,text\na,u1,x\nb,u1,z\n", want: "!2 systems, and no column of references", reference: true},
	{about: "the reference among the systems", text: "system,id,text\na,u1,x\ngold,u1,z\n", want: "u1: z", reference: true},
	{about: "and the others", text: "system,id,text\na,u1,x\ngold,u1,z\nb,u1,y\n", want: "a = u1: x; b = u1: y"},
	{about: "JSON lines", text: `{"engine":"a","id":1,"text":"x"}` + "\n" + `{"id":1,"text":"y","engine":"b"}`, want: "a = 1: x; b = 1: y"},
	{about: "raw before normalized", text: "backend_id,eval_id,normalized_hypothesis,raw_reference,raw_hypothesis\na,u,x,R,X\nb,u,y,R,Y\n", want: "a = u: X; b = u: Y"},
	{about: "a crowd platform's names", text: "INPUT:audio\tOUTPUT:transcription\tASSIGNMENT:worker_id\nh/1.mp3\tx\t7\nh/1.mp3\ty\t8\n", want: "7 = 1: x; 8 = 1: y"},
	{about: "numbered rows", text: "id,audio,model,text\n1,u.wav,a,x\n2,u.wav,b,y\n", want: "a = u: x; b = u: y"},
	{about: "the column that tells rows apart", text: "id,model,provider,text\nu,w,p,x\nu,w,q,y\n", want: "p = u: x; q = u: y"},
	{about: "systems in name", text: "audio,name,text\nu.wav,a,x\nu.wav,b,y\n", want: "a = u: x; b = u: y"},
	{about: "no ids", text: "model,ref,hyp\na,x,1\na,y,2\nb,y,3\nb,x,4\n", want: "a = stdin-1: 1 | stdin-2: 2; b = stdin-2: 3 | stdin-1: 4"},
	{about: "timed words", text: "model,call,start,end,word\na,c,0,1,x\nb,c,0.5,1,y\n", want: "a = c: x@0+1; b = c: y@0.5+0.5"},
	{about: "a model for each utterance is one system", text: "id,model,text\nu1,a,x\nu2,b,y\n", want: "u1: x | u2: y"},
	{about: "unless it is named", columns: "system=model", text: "id,model,text\nu1,a,x\nu2,b,y\n", want: "a = u1: x; b = u2: y"},
	{about: "annotators who take turns", text: "call,annotator,start,end,text\nc,a,0,1,x x\nc,b,1,2,y y\n", want: "c: [0-1] x x [1-2] y y"},
	{about: "a name in several spellings", text: "model,id,text\nAb.,u1,x\nc,u1,y\nab,u2,x\nab,u3,x\n", want: "ab = u1: x | u2: x | u3: x; c = u1: y", warning: "several ways"},
	{about: "a row twice", text: "model,id,text\na,u,x\nb,u,y\nb,u,z\n", want: `!input:4: the id "u" occurs twice`},
	{about: "a row without a system", text: "model,id,text\na,u,x\n,u,y\n", want: "!input:3: the row names no system"},
	{about: "an unknown column of systems", text: "run,id,text\na,u,x\nb,u,y\n", want: "!--columns id=NAME or system=NAME"},

	{about: "a name that repeats", text: "audio_path,reference,prediction,name\na.wav,x,x,w\nb.wav,y,z,w\n", want: "a: x | b: z"},
	{about: "an id that repeats", text: "id,path,text\n7,a.wav,x\n7,b.wav,y\n", want: "a: x | b: y", warning: `"path" is read as the id`},
	{about: "clips of one file", text: "id,file,name,text\n1,a,p,x\n2,a,q,y\n3,b,r,z\n4,b,s,w\n", want: "1: x | 2: y | 3: z | 4: w"},
	{about: "any id beside a pair", text: "promptId,ref,hyp\np,x,y\nq,x,z\n", want: "p: y | q: z"},
	{about: "turns are no recordings", text: "turn_id,speaker,text\n1,,x\n2,,y\n", want: "stdin: x y", warning: "one recording"},

	{about: "every role", columns: "id=Clip Name,hyp=asr 2,ref=truth?,speaker=who,start=t0_ms,end=t1_ms,confidence=p",
		text: "clip name;text;asr 2;truth?;who;t0_ms;t1_ms;p\nc;no;x y;r;ann;500;2000;0.5\n", want: "c: [ann 0.5-2] x=0.5 y=0.5"},
	{about: "a named column has no second role", columns: "hyp=reference", text: "id,reference,text\nu,x,y\n", want: "u: y", reference: true},
	{about: "one of NeMo's models", columns: "hyp=pred_text_b", text: `{"audio_filepath":"u.wav","text":"r","pred_text_a":"x","pred_text_b":"y"}`, want: "u: y"},
	{about: "a mistyped name", columns: "hyp=asr_outpt", text: "id,text,asr_output\nu,x,y\n", want: `!the nearest is "asr_output"`},
	{about: "no table", columns: "id=clip", text: "some words\n", want: "!no file is a table"},

	{about: "a fence", text: "```csv\nid,text\nu,x\n```\n", want: "u: x", warning: "Markdown fence"},
	{about: "a fence around records", text: "```json\n{\"id\":\"u\",\"text\":\"x\"}\n```", want: "u: x", warning: "Markdown fence"},
	{about: "words after a fence", text: "Here:\n```\nid,text\nu,x\n```\nEnjoy, then.\n", want: "u: x", warning: "what follows it is left out"},
	{about: "a Markdown table", text: "| id | text |\n|:---|------|\n| u | x y |\n", want: "u: x y"},
	{about: "two words in a cell", text: "recording,start,end,word\nc,0,1,ab cd\nc,1,2,is\nd,0,1,yes\n", want: "c: ab@0+0.5 cd@0.5+0.5 is@1+1 | d: yes@0+1"},
	{about: "segments beside words", text: "recording,start,end,text\nc,0,1,a\nc,1,2,b\nd,0,1,a b c d\n", want: "c: a@0+1 b@1+1 | d: [0-1] a b c d"},
}

func TestTables(t *testing.T) {
	for _, f := range tableForms {
		t.Run(f.about, func(t *testing.T) {
			o := ReadOptions{Reference: f.reference}
			if err := o.Columns.Set(f.columns); err != nil {
				t.Fatal(err)
			}
			got, err := readSystems(f.text, o)
			if want, isError := strings.CutPrefix(f.want, "!"); isError || err != nil {
				if !isError || err == nil || !strings.Contains(err.Error(), want) {
					t.Fatalf("got %s, %v; want %s", showSystems(got), err, f.want)
				}
				return
			}
			if showSystems(got) != f.want {
				t.Errorf("\n got %s\nwant %s", showSystems(got), f.want)
			}
			checkWarning(t, got[0].Warnings, f.warning)
		})
	}
}

func TestOtherColumnsAreKept(t *testing.T) {
	for text, want := range map[string][]Column{
		"id,Accent,ref,hyp,age,zip\nu,Scots,x,y,31,007\n": {{"Accent", "Scots", false}, {"age", "31", true}, {"zip", "007", false}},
		`{"audio_filepath":"a/u.wav","offset":0,"duration":1.50,"text":"x","lang":"12","ok":true,"none":null,"word":[]}`: {
			{"audio_filepath", "a/u.wav", false}, {"offset", "0", true}, {"duration", "1.50", true}, {"lang", "12", false}, {"ok", "true", true}},
		"call,start,duration,word,topic,mood\nc,0,1,x,tax,glad\nc,1,1,y,tax,sad\n": {{"topic", "tax", false}},
		"model,id,ref,hyp,wer,topic\na,u,x,x,0,tax\nb,u,x,y,1,tax\n":               {{"topic", "tax", false}},
	} {
		got, err := readSystems(text, ReadOptions{Reference: true})
		if err != nil {
			t.Fatal(err)
		}
		r := got[0].Recordings[0]
		if diff := cmp.Diff(want, r.Columns); diff != "" {
			t.Errorf("%s: %s", text, diff)
		}
		if value, ok := r.Column(strings.ToUpper(want[0].Name)); !ok || value != want[0].Value {
			t.Errorf("%s: looked up %q", text, value)
		}
	}
}

func TestARecordingIsReadAsItWouldBeAlone(t *testing.T) {
	testenv.Property(t, func(t *rapid.T) {
		header := "recording,start,end," + rapid.SampledFrom([]string{"word", "text"}).Draw(t, "column") + "\n"
		all := header
		var alone []Recording
		for id := range 3 {
			rows := ""
			for i, text := range rapid.SliceOfN(rapid.SampledFrom([]string{"a", "a", "b c", "d e f g", ""}), 1, 6).Draw(t, "texts") {
				times := fmt.Sprintf("%d.5,%d.25", i, i+1)
				if rapid.IntRange(0, 4).Draw(t, "untimed") == 0 {
					times = ","
				}
				rows += fmt.Sprintf("r%d,%s,%s\n", id, times, text)
			}
			own, err := readSystems(header+rows, ReadOptions{})
			if err != nil {
				t.Fatal(err)
			}
			alone = append(alone, own[0].Recordings...)
			all += rows
		}
		got, err := readSystems(all, ReadOptions{})
		if err != nil || !cmp.Equal(got[0].Recordings, alone) {
			t.Fatalf("%s is read as %s, %v", all, showSystems(got), err)
		}
	})
}

func TestAFolderOfLongTablesIsJoinedBySystem(t *testing.T) {
	folder := folderOf(t, "1.csv", "model,id,text\na,u1,x\nb,u1,y\n", "2.csv", "model,id,text\nb,u2,z\nc,u2,w\n")
	read, err := ReadSystems([]Source{{Path: folder}})
	if err != nil || showSystems(read[0]) != "a = u1: x; b = u1: y | u2: z; c = u2: w" {
		t.Error(read, err)
	}
	if _, err := Read(folder, ReadOptions{}); err == nil || !strings.Contains(err.Error(), "holds 3 systems") {
		t.Error(err)
	}
}

func TestAnIDPatternTakesItsFirstGroup(t *testing.T) {
	folder := folderOf(t, "out/a1_hyp.txt", "x", "out/b2.txt", "y", "t.csv", "audio,text\ns1/u.wav,x\n", "twice/text", "a1_x p\na1_y q\n")
	for _, c := range [][3]string{
		{"out", `(.*)_hyp`, "a1: x | b2: y"},
		{"out", `(.*)_hyp\.txt`, "a1: x | b2: y"},
		{"t.csv", `^(s\d)/`, "s1: x"},
		{"twice/text", `(.*)_`, `makes "a1" of both "a1_x" and "a1_y"`},
	} {
		got, err := Read(filepath.Join(folder, c[0]), ReadOptions{IDPattern: regexp.MustCompile(c[1])})
		if err != nil && !strings.HasSuffix(err.Error(), c[2]) || err == nil && show(got) != c[2] {
			t.Errorf("%q: %v, %v", c, got, err)
		}
	}
}

func TestLinesPairByTheirNumber(t *testing.T) {
	folder := folderOf(t, "ref.txt", "a b\n\nc\n\n\n", "hyp.txt", "a\nb\nc", "short.txt", "a b\nc\n")
	read := func(hyp string) ([]*Transcript, error) {
		return ReadAll([]Source{{Path: filepath.Join(folder, "ref.txt")}, {filepath.Join(folder, hyp), ReadOptions{Format: "lines"}}})
	}
	got, err := read("hyp.txt")
	if err != nil || showSystems(got) != "00000001: a b | 00000002: | 00000003: c; 00000001: a | 00000002: b | 00000003: c" {
		t.Error(showSystems(got), err)
	}
	if _, err := read("short.txt"); err == nil || !strings.Contains(err.Error(), "short.txt: the file has 2 lines") {
		t.Error(err)
	}
}

func FuzzLongTable(f *testing.F) {
	for _, form := range tableForms {
		f.Add(form.text, form.columns, form.reference)
	}
	f.Fuzz(func(t *testing.T, text, columns string, reference bool) {
		o := ReadOptions{Reference: reference}
		if o.Columns.Set(columns) != nil {
			return
		}
		var again ColumnNames
		if err := again.Set(o.Columns.String()); err != nil || again != o.Columns {
			t.Fatalf("%+v comes back as %+v: %v", o.Columns, again, err)
		}
		systems, err := readSystems(text, o)
		if err != nil && !strings.HasPrefix(err.Error(), "standard input:") {
			t.Fatalf("the error %q names no file", err)
		}
		for i, system := range systems {
			checkInvariants(t, system)
			if slices.ContainsFunc(systems[:i], func(other *Transcript) bool { return other.System == system.System }) {
				t.Fatalf("the system %q occurs twice", system.System)
			}
		}
	})
}

func FuzzLines(f *testing.F) {
	f.Add("a b\n\nc\n")
	fuzzFormats(f, "lines")
}
