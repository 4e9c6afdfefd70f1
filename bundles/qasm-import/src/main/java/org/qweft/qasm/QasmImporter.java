package org.qweft.qasm;

import java.util.List;
import org.osgi.service.component.annotations.Component;
import org.qweft.api.Property;
import org.qweft.api.Settings;
import org.qweft.api.Source;
import org.qweft.api.internal.Emitter;
import org.qweft.api.program.Program;
import org.qweft.api.program.StatedCost;
import org.qweft.api.service.Importer;

/** Reads OpenQASM 2 and 3, with the dialects of Quantinuum and Braket. */
@Component
public final class QasmImporter implements Importer {
  @Override
  public String name() {
    return "openqasm";
  }

  @Override
  public List<Property<?>> properties() {
    return List.of(Includes.PATH, Declarations.INPUT, Program.MAX_STEPS, StatedCost.CNOTS);
  }

  /** The header is optional, so whatever no other importer knows is taken for OpenQASM. */
  @Override
  public int confidence(Source source) {
    return 1;
  }

  @Override
  public Program read(Source source, Settings settings) {
    return Emitter.read(
        settings.get(Program.MAX_STEPS),
        emitter -> new Interpreter(source, settings, emitter).read(source));
  }
}
