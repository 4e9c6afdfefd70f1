package org.qweft.compiler.sector;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Collections;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.qweft.api.schedule.InstructionKind;
import org.qweft.api.schedule.Role;
import org.qweft.api.schedule.Schedule;
import org.qweft.compiler.Programs;
import org.qweft.compiler.strategy.LayeredStrategy;

class PatchCacheTest {
  @Test
  void aProgramThatFitsInThePatchesStaysAsItIs() {
    Schedule plain = Programs.compile(new LayeredStrategy(), Programs.mirror(1, 8, 20).qasm(), 2);
    assertThat(new PatchCache(plain, 8).schedule()).isSameAs(plain);
  }

  @Property(tries = 20, seed = "1")
  void noGateReachesAStore(@ForAll long seed) {
    Schedule cached =
        new PatchCache(
                Programs.compile(new LayeredStrategy(), Programs.mirror(seed, 20, 30).qasm(), 2), 2)
            .schedule();
    assertThat(Collections.frequency(cached.blocks(), Role.DATA)).isEqualTo(2);
    assertThat(cached.steps())
        .filteredOn(
            step ->
                step.blocks().stream().anyMatch(block -> cached.blocks().get(block) == Role.STORE))
        .isNotEmpty()
        .allMatch(step -> step.kind().has(InstructionKind.Trait.ON_STORES));
  }
}
