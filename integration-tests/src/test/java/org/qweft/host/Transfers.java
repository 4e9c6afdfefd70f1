package org.qweft.host;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.qweft.api.Settings;
import org.qweft.api.program.Expr;
import org.qweft.api.program.LogicalCounts;
import org.qweft.api.program.Output;
import org.qweft.api.schedule.Architecture;
import org.qweft.api.schedule.Role;
import org.qweft.api.schedule.Schedule;
import org.qweft.api.schedule.Step;
import org.qweft.api.service.Backend;
import org.qweft.api.service.Compiled;

/** Prices the transfers of a test, which no compiler would write in that order. */
final class Transfers {
  private Transfers() {}

  /** The steps act on one buffer of patches and then one store, and read two bits. */
  static Backend.Request priced(
      List<Step> steps, int side, Architecture architecture, Map<String, String> properties) {
    List<Role> roles = new ArrayList<>(Collections.nCopies(side, Role.DATA));
    roles.add(Role.STORE);
    List<Output> bits = List.of(new Output("c", List.of(new Expr.Slot(0), new Expr.Slot(1))));
    BigInteger none = BigInteger.ZERO;
    Compiled compiled =
        new Compiled(
            new Schedule(side, roles, 0, 2, bits, steps, List.of(), Optional.empty(), architecture),
            new LogicalCounts(2, none, none, none, none, BigInteger.TWO),
            List.of());
    return Schedules.priced(compiled, new Settings(properties));
  }
}
