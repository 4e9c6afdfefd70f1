package org.qweft.estimator.errors;

import static java.util.Objects.requireNonNull;

import java.io.File;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.osgi.service.component.annotations.Component;
import org.qweft.api.InputException;
import org.qweft.api.Property;
import org.qweft.api.Settings;
import org.qweft.api.Source;
import org.qweft.api.service.ErrorModel;

/** The error model that was fitted to simulations: the shipped calibration, or the user's own. */
@Component
public final class CalibratedErrors implements ErrorModel {
  private static final Property<String> FILE =
      Property.text(
          "qweft.calibration",
          "",
          "your own calibration.json or its folder; empty for the shipped one");
  private static final int MAX_BYTES = 1 << 24;

  private @Nullable Calibration shipped;

  @Override
  public String name() {
    return "calibrated";
  }

  @Override
  public List<Property<?>> properties() {
    return List.of(FILE);
  }

  @Override
  public Rates rates(Settings settings) {
    String name = settings.get(FILE);
    if (name.isEmpty()) {
      return shipped();
    }
    File file = new File(name).isDirectory() ? new File(name, "calibration.json") : new File(name);
    try (InputStream in = new FileInputStream(file)) {
      return Calibration.read(
          new Source(file.getPath(), in.readNBytes(MAX_BYTES), null), () -> Optional.of(shipped()));
    } catch (IOException e) {
      throw new InputException(FILE.key(), "cannot read " + e.getMessage());
    }
  }

  private synchronized Calibration shipped() {
    if (shipped == null) {
      try (InputStream in = requireNonNull(getClass().getResourceAsStream("/calibration.json"))) {
        shipped = Calibration.read(new Source("the shipped calibration", in.readAllBytes(), null));
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }
    return shipped;
  }
}
