package normalize

import "strings"

// hindi drops the nukta of borrowed sounds, which writers often leave out, and
// writes a nasal before a consonant of its own class as the dot.
func hindi() *language {
	changes := []string{"क\u093c", "क", "ख\u093c", "ख", "ग\u093c", "ग", "ज\u093c", "ज", "फ\u093c", "फ"}
	// The moon sign is mostly written as the dot too, but it tells "laugh" from "swan".
	changes = append(changes, "हँस", "हँस", "\u0901", "\u0902")
	for _, class := range [][2]string{{"ङ", "कखगघ"}, {"ञ", "चछजझ"}, {"ण", "टठडढ"}, {"न", "तथदध"}, {"म", "पफबभ"}} {
		for _, consonant := range class[1] {
			changes = append(changes, class[0]+"्"+string(consonant), "\u0902"+string(consonant))
		}
	}
	return &language{
		letters:  strings.NewReplacer(changes...).Replace,
		spelling: lookUp("किये=किए, दिये=दिए, लिये=लिए, गये=गए, गयी=गई, नये=नए, नयी=नई, आये=आए, आयी=आई, हुये=हुए, हुयी=हुई, चाहिये=चाहिए, इसलिये=इसलिए"),
	}
}
