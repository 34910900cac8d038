package kombridge.mime;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class PatchesTest {
  private static final String HEADERS = "diff --git a/a b/a\nindex 1..2 100644\n--- a/a\n+++ b/a\n";

  private static void finds(String above, String patch, String below) {
    BitSet expected = new BitSet();
    expected.set(lines(above).size(), lines(above + patch).size());
    assertThat(Patches.linesOf(lines(above + patch + below))).isEqualTo(expected);
  }

  private static List<String> lines(String text) {
    List<String> lines = List.of(text.split("\n", -1));
    return lines.subList(0, lines.size() - 1);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "",
        "-- \n2.39.5\n",
        "-- \n - Ann\n",
        "\n\n - a remark\n",
        "-\nTo unsubscribe, write to us.\n",
        "-=-=-=-=-=-\nLinks\n",
        "-------------- next part --------------\n",
        "==============================\ndev mailing list\n"
      })
  void whatStandsBelowTheLastHunkIsNotPartOfIt(String below) {
    String above = "Why.\n---\n a | 2 +-\n\n";
    finds(above, HEADERS + "@@ -1,4 +1,4 @@\n \f\n-one\r\n+uno\r\n \n \n", below);
    finds(above, HEADERS + "@@ -1 +1 @@\n-a\n+b\n\\ No newline at end of file\n", below);
    finds(above, HEADERS + "@@ -1 +1 @@\n-a\n+b\n+more than was counted\n", below);
    finds(above, "*** a\n--- b\n***************\n*** 1,2 ****\n- a\n  \n--- 1 ----\n", below);
  }

  @Test
  void aCountedLineMayLookLikeASignatureOrBeEmpty() {
    finds("", "@@ -1,4 +1,2 @@\n a\n-- \n------\n\n", "\n-- \nAnn\n");
  }

  @Test
  void aHunkThatIsShorterThanItsCountsEndsWithItsLastLine() {
    finds("", "@@ -1,30 +1,30 @@\n a\n\n-b\n+c\n", "\n-- \nAnn\n");
    finds("", "@@ -1,30 +1,30 @@\n a\n-- \n\n@@ -40,9 +40,9 @@\n-b\n", "\nAnd so on.\n");
  }

  @Test
  void theHeadersOfEachFileBelongToThePatch() {
    String hunk = "@@ -1 +1 @@\n-a\n+b\n";
    String svn = "Index: a\n" + "=".repeat(67) + "\n--- a\t(revision 1)\n+++ a\t(working copy)\n";
    String rename = "diff --git a/a b/b\nsimilarity index 100%\nrename from a\nrename to b\n";
    finds("Look:\n", svn + hunk + svn + hunk + rename + HEADERS + hunk + rename, "-- \n");
  }

  @Test
  void aBinaryPatchEndsWithAnEmptyLine() {
    String blocks = "literal 3\nKcmZQzWC8#H2LJ>B\n\nliteral 0\nHcmV?d00001\n\n";
    finds("", "diff --git a/a b/a\nindex 1..2\nGIT binary patch\n" + blocks, "\nRegards\n");
  }

  @Test
  void aMergeHasHunksToo() {
    finds("", "diff --cc a\n@@@ -1,2 -1,2 +1,2 @@@\n  a\n- b\n -c\n++d\n", "\nThanks\n");
  }

  @Test
  void aQuotedPatchAndTalkOfOneAreOrdinaryText() {
    finds("> @@ -1 +1 @@\n> -a\n> +b\ndiff -u shows it.\n--- Ann\n***************\n", "", "");
  }

  @Test
  void countsThatNothingMeetsCostNoMoreThanOthers() {
    List<String> lines =
        IntStream.range(0, 400_000)
            .mapToObj(i -> i % 2 == 0 ? "@@ -1,999999999 +1,99999999999 @@" : "+a")
            .toList();
    assertThat(Patches.linesOf(lines).cardinality()).isEqualTo(lines.size());
  }
}
