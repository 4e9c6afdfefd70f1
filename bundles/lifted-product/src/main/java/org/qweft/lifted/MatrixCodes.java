package org.qweft.lifted;

import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HexFormat;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.osgi.service.component.annotations.Component;
import org.qweft.api.InputException;
import org.qweft.api.Source;
import org.qweft.api.service.CodeModel;
import org.qweft.codes.BitMatrix;
import org.qweft.codes.MatrixFile;

/**
 * Any CSS code, written as css:X_FILE,Z_FILE. It is known by a digest of its checks, so the files
 * may move.
 */
@Component(service = CodeModel.class)
public final class MatrixCodes extends CssFamily {
  private static final int MOST_BYTES = 1 << 28;
  private static final int DIGEST_BYTES = 8;

  /** It has no codes of its own. */
  public MatrixCodes() {
    super("css", List.of());
  }

  @Override
  public String name() {
    return "css";
  }

  @Override
  Construction construct(String text) {
    String[] files = text.split(",", -1);
    if (files.length != 2) {
      throw new IllegalArgumentException(
          "expected css:X_FILE,Z_FILE, with the X checks and the Z checks");
    }
    BitMatrix x = read(files[0].strip());
    BitMatrix z = read(files[1].strip());
    if (x.columns() != z.columns()) {
      throw new IllegalArgumentException(
          "the X checks act on " + x.columns() + " qubits, and the Z checks on " + z.columns());
    }
    BitMatrix overlaps = x.times(z.transpose());
    IntStream.range(0, x.rows())
        .filter(row -> !overlaps.row(row).isEmpty())
        .findFirst()
        .ifPresent(
            row -> {
              throw new IllegalArgumentException(
                  "X check "
                      + (row + 1)
                      + " and Z check "
                      + (overlaps.row(row).nextSetBit(0) + 1)
                      + " do not commute");
            });
    return new Construction(digest(x, z), CheckMatrices.of(x, z).rows(), basis -> List.of());
  }

  private static BitMatrix read(String file) {
    try (InputStream in = new FileInputStream(file)) {
      Source source = new Source(file, in.readNBytes(MOST_BYTES), null);
      if (in.read() >= 0) {
        throw new InputException(
            file, "this file is too large: save the matrix in a sparse format");
      }
      BitMatrix checks = MatrixFile.read(source, MOST_QUBITS);
      if (checks.heaviestRow() == 0) {
        throw new InputException(file, "there are no checks");
      }
      return checks;
    } catch (IOException e) {
      throw new InputException(file, "cannot read " + e.getMessage());
    }
  }

  private static String digest(BitMatrix x, BitMatrix z) {
    String text =
        x.columns()
            + " "
            + Stream.of(x, z)
                .map(checks -> IntStream.range(0, checks.rows()).mapToObj(checks::support).toList())
                .toList();
    try {
      return HexFormat.of()
          .formatHex(
              MessageDigest.getInstance("SHA-256").digest(text.getBytes(StandardCharsets.UTF_8)),
              0,
              DIGEST_BYTES);
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException(e);
    }
  }
}
