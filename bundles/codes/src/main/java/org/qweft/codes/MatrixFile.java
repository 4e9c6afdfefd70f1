package org.qweft.codes;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.BiConsumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.qweft.api.InputException;
import org.qweft.api.Source;

/**
 * Reads a binary matrix: l:exponents, dense rows of 0 and 1, alist, Matrix Market, or a file of
 * NumPy or SciPy.
 */
public final class MatrixFile {
  private static final Pattern COMMENT = Pattern.compile("(?m)([#%]|\\Asep=).*$");

  /**
   * A spreadsheet's failed or empty cell, which would otherwise pass for a comment or for no entry.
   */
  private static final Pattern BROKEN_CELL =
      Pattern.compile(
          "#(N/A|(DIV/0|VALUE|REF|NUM|NULL)!|NAME\\?)|(?m)^[^#%:\\n]*?[01]\"?[,;] *[,;]+\"?[01]");

  private static final Pattern ENTRY = Pattern.compile("-|\\d{1,6}(\\+\\d{1,6}){0,50}");

  private final Source source;

  /** The text with its comments blanked, so that offsets still hold. */
  private final String text;

  private final Matcher words;

  private final int most;

  private MatrixFile(Source source, int most) {
    this.most = most;
    this.source = source;
    text =
        COMMENT.matcher(source.text()).replaceAll(comment -> " ".repeat(comment.group().length()));
    words = Pattern.compile("\\S+").matcher(text);
  }

  /** With at most so many rows and columns. */
  public static BitMatrix read(Source source, int most) {
    try {
      return NumpyFile.recognises(source)
          ? new NumpyFile(source, most).read()
          : new MatrixFile(source, most).read();
    } catch (IllegalArgumentException e) {
      throw source.error(0, String.valueOf(e.getMessage()));
    }
  }

  private BitMatrix read() {
    return text.contains(":")
        ? exponents()
        : source.text().stripLeading().startsWith("%%")
            ? matrixMarket()
            : isAlist() ? alist() : dense();
  }

  private BitMatrix exponents() {
    int colon = text.indexOf(':');
    String size = text.substring(0, colon).strip();
    if (!size.matches("[1-9]\\d{0,3}")) {
      throw source.error(0, "exponents begin with the circulants' size, as in 3:2,2,2;1,2,-");
    }
    Matcher entries = Pattern.compile("[^,;\\s]+").matcher(text).region(colon + 1, text.length());
    while (entries.find()) {
      if (!ENTRY.matcher(entries.group()).matches()) {
        throw source.error(entries.start(), "expected - or powers of x such as 0+2");
      }
    }
    String rows =
        Pattern.compile("[;\\n]")
            .splitAsStream(text.substring(colon + 1))
            .filter(row -> !row.isBlank())
            .map(row -> row.strip().replaceAll("[,\\s]+", ","))
            .collect(Collectors.joining(";"));
    if (rows.isEmpty()) {
      throw source.error(colon, "there are no exponents");
    }
    QuasiCyclic matrix = QuasiCyclic.parse(Integer.parseInt(size), rows);
    if ((long) matrix.side() * Math.max(matrix.entries().size(), matrix.entries().get(0).size())
        > most) {
      throw tooLarge();
    }
    return matrix.checks();
  }

  private BitMatrix dense() {
    Matcher broken = BROKEN_CELL.matcher(source.text());
    if (broken.find()) {
      throw source.error(
          broken.start(), "a cell of this row is empty, or holds a spreadsheet's error");
    }
    List<List<Integer>> rows = new ArrayList<>();
    int columns = -1;
    Matcher lines = Pattern.compile("[^\\n]+").matcher(text);
    while (lines.find()) {
      String digits = lines.group().replaceAll("\\.0*|[eE]\\+0+|[\\s,;\\[\\]\"]", "");
      if (!digits.matches("[01]*")) {
        throw source.error(
            lines.start(),
            "expected a row of 0 and 1; exponents begin with their size, as in 3:2,2,2;1,2,-");
      }
      if (!digits.isEmpty()) {
        if (columns >= 0 && digits.length() != columns) {
          throw source.error(
              lines.start(),
              "this row has " + digits.length() + " entries, and the first has " + columns);
        }
        columns = digits.length();
        rows.add(IntStream.range(0, columns).filter(i -> digits.charAt(i) == '1').boxed().toList());
      }
    }
    if (Math.max(columns, rows.size()) > most) {
      throw tooLarge();
    }
    return BitMatrix.of(rows, Math.max(0, columns));
  }

  private boolean isAlist() {
    return Pattern.compile("\\s*([2-9]|[1-9]\\d+)[ \\t]+\\d+[ \\t]*\\n").matcher(text).lookingAt();
  }

  /**
   * MacKay's format: the numbers of columns and of rows, the degrees, and then each column's rows,
   * counted from 1 and perhaps padded with 0.
   */
  private BitMatrix alist() {
    int columns = number(1, most);
    int rows = number(1, most);
    number(0, most);
    number(0, most);
    int[] degrees = IntStream.range(0, columns + rows).map(i -> number(0, most)).toArray();
    List<Set<Integer>> supports =
        Stream.<Set<Integer>>generate(TreeSet::new).limit(columns).toList();
    for (int column = 0; column < columns; column++) {
      while (supports.get(column).size() < degrees[column]) {
        int row = number(0, rows);
        if (row > 0 && !supports.get(column).add(row - 1)) {
          throw source.error(words.start(), "this entry is given twice");
        }
      }
    }
    return BitMatrix.of(supports, rows).transpose();
  }

  /** A symmetric file holds one triangle. A dense one lists it column by column. */
  private BitMatrix matrixMarket() {
    List<String> header =
        List.of(
            source
                .text()
                .stripLeading()
                .lines()
                .findFirst()
                .orElse("")
                .toLowerCase(Locale.ROOT)
                .split("\\s+"));
    boolean symmetric = header.contains("symmetric");
    if (!(symmetric || header.contains("general")) || header.contains("complex")) {
      throw source.error(0, "only general and symmetric matrices of 0 and 1 are read");
    }
    int rows = number(1, most);
    int columns = number(1, most);
    if (symmetric && rows != columns) {
      throw source.error(words.start(), "a symmetric matrix must be square");
    }
    List<Set<Integer>> supports = Stream.<Set<Integer>>generate(TreeSet::new).limit(rows).toList();
    BiConsumer<Integer, Integer> readEntry =
        (row, column) -> {
          if (header.contains("pattern") || number(0, 1) == 1) {
            if (!supports.get(row).add(column)) {
              throw source.error(words.start(), "this entry is given twice");
            }
            if (symmetric) {
              supports.get(column).add(row);
            }
          }
        };
    if (header.contains("coordinate")) {
      for (int left = number(0, rows * columns); left > 0; left--) {
        readEntry.accept(number(1, rows) - 1, number(1, columns) - 1);
      }
    } else {
      for (int column = 0; column < columns; column++) {
        for (int row = symmetric ? column : 0; row < rows; row++) {
          readEntry.accept(row, column);
        }
      }
    }
    if (words.find()) {
      throw source.error(words.start(), "there are more entries than the header says");
    }
    return BitMatrix.of(supports, columns);
  }

  private int number(int least, int most) {
    if (!words.find()) {
      throw source.error(text.length(), "the matrix ends too early");
    }
    int value =
        words.group().matches("\\d{1,9}(\\.0*)?([eE]\\+0+)?")
            ? (int) Double.parseDouble(words.group())
            : -1;
    if (value < least || value > most) {
      throw source.error(words.start(), "expected a whole number from " + least + " to " + most);
    }
    return value;
  }

  private InputException tooLarge() {
    return source.error(0, "a check matrix may have at most " + most + " rows and columns");
  }
}
