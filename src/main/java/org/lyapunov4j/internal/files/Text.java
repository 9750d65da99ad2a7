package org.lyapunov4j.internal.files;

import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.charset.Charset;
import java.util.Locale;
import java.util.OptionalDouble;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Decoding and number syntax, the same for every text format. */
public final class Text {
  private static final Pattern DECIMAL =
      Pattern.compile("[+-]?(\\d++\\.?\\d*+|\\.\\d++)([eEdD][+-]?\\d++)?");
  // Fortran drops the letter from an exponent of three digits.
  private static final Pattern BARE_EXPONENT = Pattern.compile("([+-]?\\d*+\\.\\d++)([+-]\\d{3})");

  private Text() {}

  /**
   * Decodes by the byte-order mark or the look of the bytes, and makes minus signs and spaces
   * plain.
   */
  public static String decode(byte[] bytes) {
    String text = new String(bytes, charset(bytes));
    if (text.indexOf('\ufffd') >= 0 && charset(bytes).equals(UTF_8)) {
      // Digits are the same in every code page, so a wrong guess can garble only a title.
      text = new String(bytes, Charset.forName("windows-1252"));
    }
    return text.replace("\ufeff", "")
        .replace("\u200b", "")
        .replace("\u001a", "")
        .replace('\u2212', '-')
        .replace('\u2013', '-')
        .replace('\u00a0', ' ')
        .replace('\u202f', ' ')
        .replace('\u2009', ' ');
  }

  private static Charset charset(byte[] bytes) {
    int head = 0;
    for (int i = 0; i < 4; i++) {
      head = head << 8 | (i < bytes.length ? bytes[i] & 0xff : ' ');
    }
    if (head == 0xfffe0000 || head == 0x0000feff) {
      return Charset.forName(head < 0 ? "UTF-32LE" : "UTF-32BE");
    }
    if (head >>> 16 == 0xfffe || (head & 0x00ff00ff) == 0) {
      return UTF_16LE;
    }
    return head >>> 16 == 0xfeff || (head & 0xff00ff00) == 0 ? UTF_16BE : UTF_8;
  }

  /**
   * The value of a number in the syntax of C or Fortran. Nothing for other text, or a number too
   * large for doubles.
   */
  public static OptionalDouble number(String token) {
    String plain = token;
    if (!DECIMAL.matcher(token).matches()) {
      Matcher bare = BARE_EXPONENT.matcher(token);
      if (!bare.matches()) {
        return switch (token.toLowerCase(Locale.ROOT)) {
          case "nan", "-nan", "+nan" -> OptionalDouble.of(Double.NaN);
          case "inf", "+inf", "infinity", "+infinity" ->
              OptionalDouble.of(Double.POSITIVE_INFINITY);
          case "-inf", "-infinity" -> OptionalDouble.of(Double.NEGATIVE_INFINITY);
          default -> OptionalDouble.empty();
        };
      }
      plain = bare.group(1) + "e" + bare.group(2);
    }
    double value = Double.parseDouble(plain.replace('d', 'e').replace('D', 'e'));
    return Double.isFinite(value) ? OptionalDouble.of(value) : OptionalDouble.empty();
  }

  /** A token as a message shows it. */
  public static String quoted(String token) {
    return "'" + onOneLine(token.length() > 40 ? token.substring(0, 40) + "..." : token) + "'";
  }

  /** Without the characters that could end a line, or steer a terminal. */
  public static String onOneLine(String text) {
    return text.replaceAll("[\\p{Cc}\\p{Zl}\\p{Zp}]", "?");
  }
}
