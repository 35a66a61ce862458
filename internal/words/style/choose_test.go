package style

import (
	"path/filepath"
	"strings"
	"testing"

	"github.com/rovertune/rovertune/internal/testkit/testenv"
	"github.com/rovertune/rovertune/transcript"
)

func said(text string) *transcript.Transcript {
	var r transcript.Recording
	for field := range strings.FieldsSeq(text) {
		r.Words = append(r.Words, transcript.Word{Text: field})
	}
	return &transcript.Transcript{Recordings: []transcript.Recording{r}}
}

func TestLanguageIsToldFromScriptAndCommonWords(t *testing.T) {
	for text, want := range map[string]string{
		"We think that the price is too high.": "en", "Das ist nicht der richtige Weg.": "de", "Hay una casa y un perro con los niños.": "es",
		"Il est dans la maison avec les enfants.": "fr", "Não é uma casa muito grande.": "pt", "Questo non è il treno per Roma.": "it",
		"Het is niet een groot huis.": "nl", "Bu çok güzel bir ev.": "tr", "Это не то, что он сказал.": "ru", "ذهب الولد إلى المدرسة": "ar",
		"این کتاب را از او گرفتم": "fa", "यह एक किताब है": "hi", "我们用 app 开会吧": "zh", "今日は天気がいい": "ja", "สวัสดีครับ": "th",
		"Gaur goizean etxetik atera naiz": "", "12 34": "", "": "",
	} {
		if got := Language(said(text)); got != want {
			t.Errorf("%q is taken for %q, want %q", text, got, want)
		}
	}
}

func TestWithoutAReferenceMostSystemsDecide(t *testing.T) {
	c := Choose(nil, said("This is the wrong language."), nil, said(""), said("这是我的书。"), said("这是我的书"))
	if c.Language != "zh" || c.Unit != "char" || c.Normalize.Preset != "zh" {
		t.Errorf("got %+v", c)
	}
}

func TestEverySystemOfAPoolIsInItsLanguage(t *testing.T) {
	for pool, want := range map[string]string{
		"svarah": "en", "fleurs_de_de": "de", "fleurs_es_419": "es", "fleurs_cmn_hans_cn": "zh", "fleurs_ja_jp": "ja", "fleurs_ar_eg": "ar",
	} {
		paths, _ := filepath.Glob(testenv.Shared(t, "data/pools/"+pool) + "/*.txt.gz")
		if len(paths) == 0 {
			t.Errorf("%s has no systems", pool)
		}
		for _, path := range paths {
			hyp, err := transcript.Read(path, transcript.ReadOptions{})
			if err != nil {
				t.Fatal(err)
			}
			if got := Language(hyp); got != want {
				t.Errorf("%s is taken for %q", path, got)
			}
		}
	}
}
