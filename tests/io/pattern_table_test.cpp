// Tables of patterns, which show most of what the reader of typed tables does.

#include "io/reading.h"
#include "io/table/sequence_cells.h"
#include "io/table/table_reader.h"

namespace exsa::test {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;
using testing::Not;
using testing::StartsWith;

class PatternTable : public Reading {
 protected:
  PatternTable() { options.content = Content::iupac_patterns; }

  void expect_each(std::initializer_list<const char*> texts, const std::string& patterns) {
    for (const char* text : texts) EXPECT_EQ(queries(text), patterns) << text;
  }

  /// Gives "name=FORWARD+REVERSE " for each row of a table with two values.
  std::string primer_pairs(std::string_view text) {
    TableFormat format = sequence_table_format(Alphabet::dna, Content::iupac_patterns);
    format.columns = {{{"name"}}, {{"forward"}, true}, {{"reverse"}, true}};
    format.expected = "two primers";
    return outcome_of([&] {
      std::string pairs;
      for (TableReader table(sample(text), options, format); table.next(); pairs += ' ') {
        pairs.append(table[0]).append("=").append(table[1]).append("+").append(table[2]);
      }
      return pairs;
    });
  }
};

TEST_F(PatternTable, ReadsEverySavedForm) {
  for (const SavedForm& form : saved_forms("acgu\n; primers\n# too\nx1\tGGN\n")) {
    EXPECT_EQ(queries(form.bytes), "acgu=ACGT x1=GGN ") << form.description;
    EXPECT_THAT(warnings, IsEmpty()) << form.description;
  }
}

TEST_F(PatternTable, SkipsAHeadingAndLayoutWithAWarning) {
  for (const std::string heading : {"Primers, v2", "sequence", "PATTERN", "My list\nSeq\n---",
                                    "My DNA", "Sites in GATA genes", "Primers for CAT"}) {
    EXPECT_EQ(queries(heading + "\n\nACGT\n"), "ACGT=ACGT ");
    EXPECT_THAT(warnings, ElementsAre(StartsWith("sample.fa:1: skipped the text")));
  }
  EXPECT_EQ(queries("1 ACG TAC\n2\tGG\n"), "ACGTAC=ACGTAC GG=GG ");
  EXPECT_THAT(warnings, ElementsAre(StartsWith("sample.fa:1: skipped numbers or spaces")));
  expect_each({"1,ACGT\n2,\n", "My primers, v2\n1,ACGT\n", "id,pattern\n1 ACGT,,\n"}, "ACGT=ACGT ");
}

TEST_F(PatternTable, ReadsCellsAsSpreadsheetsSaveThem) {
  EXPECT_EQ(queries("\"ACGT\"\n,,\nGG,,\n\"TT\";\t\n"), "ACGT=ACGT GG=GG TT=TT ");
  EXPECT_EQ(queries("\"the \"\"best\"\", so far\",ACGT\n"), "the \"best\", so far=ACGT ");
  EXPECT_EQ(queries("```\n\"p\t1\"\tACGT\n```\n"), "p 1=ACGT ");
  EXPECT_EQ(queries("caf\xe9,ACGT\n"), "caf\xe9=ACGT ");
  EXPECT_THAT(warnings, ElementsAre(HasSubstr("UTF-8")));
}

TEST_F(PatternTable, JoinsShortGroups) {
  expect_each({"GAA TTC\n", "GA AT TC\n", "G AATT C\n", "GAATT C\n", "7 GAA TTC\n", "12GAATTC\n",
               "\"GAA TTC\",\n", "5'-GAA TTC-3'\n", "GAA\xc2\xa0TTC\n", "GAATTC # EcoRI\n"},
              "GAATTC=GAATTC ");
  EXPECT_EQ(queries("  1 acgtacgtac gtacgtacgt ac\n"),
            "acgtacgtacgtacgtacgtac=ACGTACGTACGTACGTACGTAC ");
}

TEST_F(PatternTable, NeverJoinsAName) {
  for (const std::string name :
       {"806R", "515F", "27F", "16S", "1492R", "R1", "R", "F", "T7", "M13R", "BamHI", "HindIII",
        "Bam", "NANOG", "GAPDH", "ACTB_R", "rev", "CAT-R"}) {
    for (const char* gap : {" ", "\t", ",", " ; ", "   "}) {
      EXPECT_EQ(queries(name + gap + "GGACTACHVGGG\n"), name + "=GGACTACHVGGG ") << gap;
      EXPECT_EQ(queries(name + gap + "GGA CTA CHV GGG\n"), name + "=GGACTACHVGGG ") << gap;
      EXPECT_THAT(queries("GGACTACHVGGG" + (gap + name)), StartsWith(name + "=GGACTACHVGGG"))
          << gap;
    }
  }
}

TEST_F(PatternTable, TellsANameOfCodesFromAGroup) {
  EXPECT_EQ(queries("MYCN GAA TTC\nITS GAA TTC\n"), "MYCN=GAATTC ITS=GAATTC ");
  EXPECT_EQ(queries("CHV GGG TWT\nGCI GAY R\n"), "CHVGGGTWT=CHVGGGTWT GCIGAYR=GCNGAYR ");
}

TEST_F(PatternTable, FindsNameAndPatternInAnyLayout) {
  expect_each({"EcoRI\tGAATTC\n",
               "GAATTC,EcoRI\n",
               "\"EcoRI\";\"GAATTC\"\n",
               "'EcoRI' 'GAATTC'\n",
               "1,EcoRI,GAATTC,6,sticky\n",
               "| EcoRI | GAATTC |\n",
               "EcoRI GAATTC cuts twice\n",
               "name,sequence\nEcoRI,GAATTC\n",
               "Site\tEnzyme\nGAATTC\tEcoRI\n",
               "foo,bar\nEcoRI,GAATTC\n",
               "sample,tag\nEcoRI,GAATTC\n",
               "locus\tsequence\nEcoRI\tGAATTC\n",
               "ID   Seq\nEcoRI   GAATTC\n",
               "Sites in the cat genome\nEcoRI GAATTC\n",
               "Set A\nEcoRI GAATTC\n",
               "Set A, 2024\n\nEnzyme,Site\nEcoRI,GAATTC\n",
               "sep=;\nname;sequence\nEcoRI;GAATTC\n",
               "note,name,seq\nold,EcoRI,GAATTC\n",
               "#id\tname\tsequence\nx\tEcoRI\tGAATTC\n",
               "name\t\tsequence\nEcoRI\tGAATTC\n",
               "name\tsequence\n1\tEcoRI\tGAATTC\n",
               ",name,sequence\n0,EcoRI,GAATTC\n",
               "| name | sequence |\n|---|---|\n| EcoRI | GAATTC |\n",
               "name,sequence,GC,complement\nEcoRI,GAATTC,33,CTTAAG\n",
               "Primer name,Primer sequence (5'-3')\nEcoRI,GAATTC\n",
               "name,sequence,note\nEcoRI,GAATTC,\"two\nlines, or more\"\n"},
              "EcoRI=GAATTC ");
  expect_each({"M13 forward GTAAAACG\n", "M13 forward\tGTAAAACG\n"}, "M13 forward=GTAAAACG ");
  EXPECT_EQ(queries("primer\nGAATTC,checked\n"), "checked=GAATTC ");
  EXPECT_EQ(queries("primer1,GAATTC\nprimer2,RGCY\nGG\n"), "primer1=GAATTC primer2=RGCY GG=GG ");
  EXPECT_EQ(queries("primer1,RGCY\nprimer2,GAATTC\n"), "primer1=RGCY primer2=GAATTC ");
  EXPECT_EQ(queries("AluI AGCT\nGG\n"), "AluI=AGCT GG=GG ");
  EXPECT_EQ(queries("AluI,agct\nEcoRI,GAATTC\n"), "AluI=AGCT EcoRI=GAATTC ");
}

TEST_F(PatternTable, SaysSoIfTwoCellsCouldBeThePattern) {
  for (const char* text :
       {"CAT,GAATTC\n", "GAATTC\tGGATCC\n", "x,GAATTC,GGATCC\n", "CAT,GAATEC\n"}) {
    EXPECT_THAT(queries(text), refused("sample.fa:1", "calls one 'sequence'")) << text;
  }
  for (const char* text :
       {"GAATTC GGATCC\n", "CAT GAATTC\n", "p1 GAATTC GGATCC\n", "GATC GGACTACAAGGG\n"}) {
    EXPECT_THAT(queries(text), refused("sample.fa:1", "heading")) << text;
  }
  EXPECT_THAT(queries("name,forward,reverse\np,GAATTC,GGATCC\n"),
              refused("sample.fa:2", "heading"));
}

TEST_F(PatternTable, LetsAHeadingOrTheOtherRowsDecide) {
  expect_each(
      {"name,sequence\nCAT,GATC\n", "sequence\tother\nGATC\tCAT\n", "name sequence\nCAT GATC\n",
       "name sequence\nCAT GA TC\n", "# sequence,name\nGATC,CAT\n", "gene,x\nCAT,GATC\n"},
      "CAT=GATC ");
  EXPECT_EQ(queries("CAT,GATC\nTP53,GG\n"), "CAT=GATC TP53=GG ");
  EXPECT_EQ(queries("a,GATC\nb,GG\nc,TT\n"), "a=GATC b=GG c=TT ");
  EXPECT_EQ(queries("id,seq\nx,GG\nid,seq\ny,TT\n"), "x=GG y=TT ");
  EXPECT_THAT(queries("n/a,GATC\nGAATTC,GGATCC\n"), refused("sample.fa:2", "heading"));
  EXPECT_EQ(queries("TP53 GG\nCAT GAATTC\n"), "TP53=GG CAT=GAATTC ");
}

TEST_F(PatternTable, BlamesTheFaultyRowAndNeverSkipsIt) {
  for (const char* row : {"GAATEC", "GAA TEC", "EcoRI,GAATEC", "EcoRI GAATEC", "GAATEC\tchecked"}) {
    EXPECT_THAT(queries(row + std::string("\nGG\n")), refused("sample.fa:1", "'E'")) << row;
    const std::string refusal = queries("primer\n" + std::string(row) + "\nGG\n");
    EXPECT_THAT(refusal, refused("sample.fa:2", "'E'")) << row;
    EXPECT_THAT(refusal, Not(HasSubstr("protein"))) << row;
  }
  EXPECT_THAT(queries("name,seq\nx1,to do\nx2,GG\n"), refused("sample.fa:2", "'to do'"));
  EXPECT_THAT(queries("name,seq\nCAT,\nx2,GG\n"), refused("sample.fa:2", "not a whole row"));
  EXPECT_THAT(queries("x1,GG\nx2,pending\n"), refused("sample.fa:2", "'pending'"));
  EXPECT_THAT(queries("MKVLE\nACGT\n"), refused("sample.fa:1", "alphabet = protein"));
  EXPECT_THAT(queries("mkvle\nmqqe\nacgt\n"), HasSubstr("alphabet = protein"));
  EXPECT_THAT(queries("ACGT\n>a\nAC\n"), refused("sample.fa:1", "before the first header"));
  EXPECT_THAT(queries("T0123012301230\n"), refused("sample.fa:1", "colour space"));
  EXPECT_THAT(queries("ACGT\n0123012301230\n"), refused("sample.fa:2", "colour space"));
  EXPECT_THAT(queries("name,sequence\n"), refused("sample.fa:1", "without a sequence"));
  EXPECT_THAT(queries(""), refused("sample.fa", "empty"));
}

TEST_F(PatternTable, ReadsARowWhoseFirstCellIsMerged) {
  for (std::string text : {"Gene;Name;Sequence\n16S;515F;GTGCCAGC\n;806R;GGACTACC\n",
                           "Gene;Set;Name;Sequence\n16S;V4;515F;GTGCCAGC\n;;806R;GGACTACC\n",
                           "Gene;Name;Sequence\n;515F;GTGCCAGC\n; 806R; GGACTACC\n"}) {
    EXPECT_EQ(queries(text), "515F=GTGCCAGC 806R=GGACTACC ") << text;
    std::ranges::replace(text, ';', '\t');
    EXPECT_EQ(queries(text), "515F=GTGCCAGC 806R=GGACTACC ") << text;
  }
  EXPECT_EQ(queries("Name;Sequence\n;GTGCCAGC\n"), "GTGCCAGC=GTGCCAGC ");
  EXPECT_EQ(queries("16S;515F;GTGCCAGC\n;806R;GGACTACC\n"), "16S=GTGCCAGC 806R=GGACTACC ");
}

TEST_F(PatternTable, ReadsOrReportsARowThatStartsLikeAComment) {
  EXPECT_EQ(queries("name,sequence\n#1,GAATTC\n# to do\n#2,GGATCC\n"), "#1=GAATTC #2=GGATCC ");
  EXPECT_EQ(queries("#1,GAATTC\n# to do\np2,GGATCC\n"), "p2=GGATCC ");
  EXPECT_THAT(warnings, ElementsAre(StartsWith("sample.fa:1: skipped '#1,GAATTC'")));
  EXPECT_EQ(queries("\"#1\",GAATTC\n"), "#1=GAATTC ");
  EXPECT_EQ(queries("name,sequence\n# old,GAATTC\np2,GGATCC\n"), "p2=GGATCC ");
  EXPECT_THAT(warnings, testing::Contains(StartsWith("sample.fa:2: skipped '# old,GAATTC'")));
}

TEST_F(PatternTable, DropsLabelsAndBondsWithAWarning) {
  for (const std::string typed :
       {"/5Phos/GGACTACCAGGG", "[FAM]GGACTACCAGGG", "VIC-GGACTACCAGGG-MGB", "G*G*ACTACCAG*G*G",
        "5'-6-FAM-GGACTACCAGGG-BHQ-1-3'", "/56-FAM/GGACTA/ZEN/CCAGGG/3IABkFQ/",
        "/5Phos/GGA CTA CCA GGG", "(Cy5)GGACTACCAGGG"}) {
    for (const char* name : {"tatC\t", "CAT,", "p1 "}) {
      EXPECT_THAT(queries(name + typed + '\n'), testing::EndsWith("=GGACTACCAGGG ")) << typed;
      EXPECT_THAT(warnings, testing::Contains(HasSubstr("dropped the labels"))) << typed;
    }
    EXPECT_EQ(queries(typed + '\n'), "GGACTACCAGGG=GGACTACCAGGG ") << typed;
  }
}

TEST_F(PatternTable, RefusesALabelThatMayStandForABase) {
  for (const std::string label : {"/ideoxyI/", "/iBiodT/", "[FAM-dT]", "/iMe-dC/", "[LNA-A]"}) {
    EXPECT_THAT(queries("tatC\tGGACTA" + label + "CCAGGG\n"),
                refused("sample.fa:1", "'" + label + "' may stand for a base"));
  }
  for (const char* text : {"/5BiodT/GGACTACCAGGG\n", "CAT,GGACTACCAGGG/3ddC/\n",
                           "rGrGrArCrUrArCrC\n", "p1,GG+A+CTACCAGGG\n", "p1,mG*mG*ACTACCAGGG\n"}) {
    EXPECT_THAT(queries(text), refused("sample.fa:1", "may stand for a base")) << text;
  }
  EXPECT_EQ(queries("p1,GTGyCAGCmGCC\n"), "p1=GTGYCAGCMGCC ");
  EXPECT_THAT(queries(">p1\n/5Phos/GGACTACC\n"), refused("sample.fa:2", "remove labels"));
}

TEST_F(PatternTable, WarnsOfAValueThatMayBeAName) {
  for (const char* text : {"p1,GAATTC\nCAT,\n", "p1\tGAATTC\ntatC\t\n", "\ntatC,pending\n"}) {
    queries(text);
    EXPECT_THAT(warnings, ElementsAre(StartsWith("sample.fa:2: took a short word"))) << text;
  }
}

TEST_F(PatternTable, NamesARowAfterItsSequenceAndNotItsPlate) {
  expect_each({"Plate Name,Well,Sequence Name,Sequence\nPlate 1,A1,515F,GTGCCAGC\n",
               "Plate ID,Well Position,Oligo Name,Sequence\nP7,A01,515F,GTGCCAGC\n",
               "Project name,Primer name,Sequence\nSoil,515F,GTGCCAGC\n"},
              "515F=GTGCCAGC ");
}

TEST_F(PatternTable, ReadsAHeadingWithALineBreak) {
  expect_each({"Name,\"Sequence\n(5'-3')\"\n515F,GTGCCAGC\n",
               "\"Primer\r\nname\";\"Primer\r\nsequence\"\r\n515F;GTGCCAGC\r\n",
               "\"Tm\n(C)\"\tName\tSequence\n60\t515F\tGTGCCAGC\n"},
              "515F=GTGCCAGC ");
}

TEST_F(PatternTable, ReadsInosineAsNOnlyWithCodes) {
  expect_each({"p1,GGIC\n", ">p1\nGGiC\n"}, "p1=GGNC ");
  options.content = Content::patterns;
  EXPECT_THAT(queries("GGIC\n"), refused("sample.fa:1", "inosine"));
}

TEST_F(PatternTable, GivesReadsNamesOfOneWord) {
  options.content = Content::queries;
  EXPECT_EQ(queries("M13 forward,GTAAAACG\n"), "M13_forward=GTAAAACG ");
}

TEST_F(PatternTable, ReadsPeptides) {
  EXPECT_EQ(queries("NAME,SEQUENCE\nINS,MALWMR\n", Alphabet::protein), "INS=MALWMR ");
  EXPECT_EQ(queries("p53 MEEPQ\nMKV LAG\n", Alphabet::protein), "p53=MEEPQ MKVLAG=MKVLAG ");
}

TEST_F(PatternTable, LeavesTextAlone) {
  EXPECT_EQ(queries("#1\n;a\nssi\n>b\n\"@c\",\nto be\n", Alphabet::text),
            "#1=#1 ;a=;a ssi=ssi >b=>b \"@c\",=\"@c\", tobe=tobe ");
  EXPECT_EQ(queries("pattern\nname\n", Alphabet::text), "pattern=pattern name=name ");
  EXPECT_THAT(queries("a\tb\n", Alphabet::text), refused("sample.fa:1", "calls one 'sequence'"));
  EXPECT_EQ(queries("name\tsequence\na\tb\n", Alphabet::text), "a=b ");
}

TEST_F(PatternTable, ReadsTwoValuesARow) {
  for (const char* text : {"V4 GTGYCA GGACTA\n", "GTGYCA,GGACTA,V4,291\n",
                           "Reverse primer\tForward primer\tName\nGGACTA\tGTGYCA\tV4\n"}) {
    EXPECT_EQ(primer_pairs(text), "V4=GTGYCA+GGACTA ") << text;
  }
  EXPECT_EQ(primer_pairs("V4,GTG YCA,GGA CTA\n"), "V4=GTG YCA+GGA CTA ");
  EXPECT_THAT(primer_pairs("V4,GTGYCA\n"), refused("sample.fa:1", "give two primers"));
  EXPECT_THAT(primer_pairs("GTGYCA,GGACTA,GAATTC\n"), refused("sample.fa:1", "heading"));
}

}  // namespace
}  // namespace exsa::test
