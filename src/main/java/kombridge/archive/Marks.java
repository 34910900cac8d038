package kombridge.archive;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16BE;

import java.io.IOException;
import java.text.Normalizer;
import java.util.Base64;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import kombridge.mime.Charsets;
import kombridge.mime.Headers;
import kombridge.mime.Plain;

/** How mail programs mark what is deleted, junk or unsent: by folder, label, header or flag. */
final class Marks {
  private record Mark(LeftOut reason, Pattern pattern) {
    Mark(LeftOut reason, String pattern) {
      this(reason, Pattern.compile(pattern));
    }
  }

  /**
   * The names of folders and of Gmail's labels, with a row for each language: those for the trash,
   * for junk and for unsent mail. Letter case, accents, spaces and hyphens do not count.
   */
  private static final String NAMES =
      """
      en | Trash, Bin, Wastebasket, Deleted, Deleted Items, Deleted Messages, Recoverable Items | Junk, Junk Mail, Junk E-mail, Spam, Bulk Mail | Draft, Drafts, Outbox, Unsent Messages, Templates, postponed, postponed-msgs
      sv | Papperskorg, Papperskorgen, Borttaget, Borttagna objekt, Borttagna meddelanden | Skräp, Skräppost | Utkast, Utkorg, Utkorgen
      no | Papirkurv, Søppel, Slettede elementer | Søppelpost, Useriøs e-post | Kladd, Utboks
      da | Slettet post | Uønsket mail, Uønsket post | Kladde, Kladder, Udbakke
      fi | Roskakori, Poistetut | Roskaposti | Luonnos, Luonnokset
      de | Papierkorb, Gelöscht, Gelöschte Elemente, Gelöschte Objekte | Spamverdacht, Werbung | Entwurf, Entwürfe, Postausgang
      nl | Prullenbak, Prullenmand, Verwijderde items | Ongewenst, Ongewenste e-mail | Concept, Concepten, Postvak UIT
      fr | Corbeille, Éléments supprimés | Indésirables, Courrier indésirable, Pourriel, Pourriels | Brouillon, Brouillons, Boîte d'envoi
      es | Papelera, Elementos eliminados | No deseado, Correo no deseado | Borrador, Borradores, Bandeja de salida
      ca | Paperera | Correu brossa | Esborrany, Esborranys
      it | Cestino, Posta eliminata | Indesiderata, Posta indesiderata | Bozza, Bozze, Posta in uscita
      pt | Lixeira, Lixo, Itens excluídos, Itens eliminados | Lixo eletrônico | Rascunho, Rascunhos, Caixa de saída
      pl | Kosz, Elementy usunięte | Wiadomości-śmieci | Robocze, Wersje robocze, Wersja robocza, Kopie robocze, Szkice
      cs | Koš, Odstraněná pošta | Nevyžádaná pošta | Koncept, Koncepty
      hu | Kuka, Törölt elemek | Levélszemét | Piszkozat, Piszkozatok
      tr | Çöp kutusu, Silinmiş Öğeler | Gereksiz, Gereksiz E-posta | Taslak, Taslaklar
      ru | Корзина, Удаленные | Спам, Нежелательная почта | Черновик, Черновики
      uk | Кошик, Видалені | Небажана пошта | Чернетка, Чернетки
      ja | ゴミ箱, ごみ箱, 削除済みアイテム | 迷惑メール | 下書き
      ko | 휴지통 | 스팸, 스팸함 | 임시보관함
      zh | 已删除邮件, 垃圾桶 | 垃圾邮件, 垃圾郵件 | 草稿, 草稿箱
      """;

  private static final List<Mark> HEADERS =
      List.of(
          // Thunderbird: expunged, and deleted on the IMAP server.
          header(LeftOut.DELETED, "X-Mozilla-Status: *\\p{XDigit}{3}[89a-f]"),
          header(LeftOut.DELETED, "X-Mozilla-Status2: *\\p{XDigit}{2}[2367abef]\\p{XDigit}{5}"),
          // The mboxes of Dovecot, Mutt and Alpine.
          header(LeftOut.DELETED, "X-Status: *(?-i:[A-Z]*D[A-Z]*)"),
          header(LeftOut.DRAFTS, "X-Status: *(?-i:[ADF]*T[ADF]*)"),
          header(LeftOut.JUNK, "X-(Keywords|Mozilla-Keys):(.*[ ,])?\\$?junk([ ,].*)?"));

  /** Programs forget to remove these, so they do not count in a mail that has travelled. */
  private static final List<Mark> HEADERS_BEFORE_SENDING =
      List.of(
          header(LeftOut.DRAFTS, "X-Mozilla-Draft-Info:.*"), // Thunderbird
          header(LeftOut.DRAFTS, "X-Unsent: *1")); // Outlook

  private static final List<Mark> MAILDIR_FLAGS =
      List.of(
          new Mark(LeftOut.DELETED, ".*[:;!]2,[A-Z]*T[A-Za-z]*"),
          new Mark(LeftOut.DRAFTS, ".*[:;!]2,[A-Z]*D[A-Za-z]*"));

  private static final Map<LeftOut, Integer> APPLE_BITS =
      Map.of(LeftOut.DELETED, 1, LeftOut.DRAFTS, 6, LeftOut.JUNK, 24);

  private static final Pattern TRAVELLED = Pattern.compile("(?im)^Received:");
  private static final Pattern LABELS = Pattern.compile("(?im)^X-(Gmail|GM)-Labels:");
  private static final Pattern LABEL = Pattern.compile("\"[^\"]*+\"|[^,]++");
  private static final Pattern ENDING =
      Pattern.compile("(?i)(-\\d)?(\\.(mbox|imapmbox|mbx|sbd|directory|gz|zip)){0,3}$");
  private static final Pattern IMAP_UTF7 = Pattern.compile("&([A-Za-z0-9+,]{3,}+)-");
  private static final Map<String, LeftOut> BY_NAME = byName();

  private Marks() {}

  private static Mark header(LeftOut reason, String line) {
    return new Mark(reason, "(?i)" + line + "[ \t]*");
  }

  private static Map<String, LeftOut> byName() {
    List<LeftOut> columns = List.of(LeftOut.TRASH, LeftOut.JUNK, LeftOut.DRAFTS);
    Map<String, LeftOut> all = new HashMap<>();
    for (String row : NAMES.lines().toList()) {
      for (int i = 0; i < columns.size(); i++) {
        for (String name : row.split("\\|", -1)[i + 1].split(",", -1)) {
          all.put(folded(name), columns.get(i));
        }
      }
    }
    return Map.copyOf(all);
  }

  private static String folded(String name) {
    return Plain.folded(name, Normalizer.Form.NFD).replace(" ", "");
  }

  /** What the name of one folder or mbox says. IMAP servers write a path as {@code .Lists.Junk}. */
  static Set<LeftOut> inFolderName(String name) {
    String bare =
        ENDING.matcher(IMAP_UTF7.matcher(name).replaceAll(Marks::fromUtf7)).replaceFirst("");
    boolean dotted = bare.matches("(?is)(INBOX|\\[.*\\])?\\..*");
    return named(dotted ? Stream.of(bare.split("\\.", -1)) : Stream.of(bare));
  }

  /** IMAP servers spell {@code Entwürfe} as {@code Entw&APw-rfe} (RFC 3501). */
  private static String fromUtf7(MatchResult shifted) {
    String digits = shifted.group(1).replace(',', '/');
    return digits.length() % 4 == 1
        ? ""
        : Matcher.quoteReplacement(new String(Base64.getDecoder().decode(digits), UTF_16BE));
  }

  static Set<LeftOut> inMaildirName(String name) {
    return found(MAILDIR_FLAGS, List.of(name));
  }

  static Set<LeftOut> inAppleFlags(long flags) {
    Set<LeftOut> reasons = EnumSet.noneOf(LeftOut.class);
    APPLE_BITS.keySet().stream()
        .filter(reason -> (flags >> APPLE_BITS.getOrDefault(reason, 0) & 1) != 0)
        .forEach(reasons::add);
    return reasons;
  }

  /** The header lines have a character for each byte. */
  static Set<LeftOut> inHeaders(String head) throws IOException {
    List<String> lines =
        head.lines().filter(line -> line.regionMatches(true, 0, "X-", 0, 2)).toList();
    Set<LeftOut> reasons = found(HEADERS, lines);
    Set<LeftOut> unsent = found(HEADERS_BEFORE_SENDING, lines);
    if (!unsent.isEmpty() && !TRAVELLED.matcher(head).find()) {
      reasons.addAll(unsent);
    }
    Matcher labels = LABELS.matcher(head);
    if (lines.stream().anyMatch(line -> LABELS.matcher(line).lookingAt()) && labels.find()) {
      String field = head.substring(labels.start()).split("\n(?![ \t])", 2)[0];
      String text =
          Headers.parse(Charsets.decode(field.getBytes(ISO_8859_1), ""))
              .text(labels.group().replace(":", ""));
      // Other programs' folders become labels such as "[Imap]/Trash".
      reasons.addAll(
          named(
              LABEL
                  .matcher(text)
                  .results()
                  .map(label -> label.group().replaceFirst("^\\W*\\[\\w+\\]/", ""))));
    }
    return reasons;
  }

  private static Set<LeftOut> named(Stream<String> names) {
    Set<LeftOut> reasons = EnumSet.noneOf(LeftOut.class);
    names.forEach(name -> Optional.ofNullable(BY_NAME.get(folded(name))).ifPresent(reasons::add));
    return reasons;
  }

  private static Set<LeftOut> found(List<Mark> marks, List<String> lines) {
    Set<LeftOut> reasons = EnumSet.noneOf(LeftOut.class);
    marks.stream()
        .filter(mark -> lines.stream().anyMatch(mark.pattern().asMatchPredicate()))
        .forEach(mark -> reasons.add(mark.reason()));
    return reasons;
  }
}
