package org.qweft.schedule;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.qweft.api.InputException;
import org.qweft.api.Source;
import org.qweft.api.schedule.Role;
import org.qweft.api.schedule.Schedule;
import org.qweft.api.schedule.Sector;
import org.qweft.api.schedule.Step;

class ScheduleParserTest {
  private static final Path STORED =
      Path.of(
          "../../integration-tests/src/test/resources/formats/schedule-2-blocks-of-patches.json");

  @Test
  void aScheduleThatSwitchesBlocksIntoPatchesStillOpens() throws IOException {
    Schedule schedule =
        ScheduleParser.parse(Source.of("f", Files.readString(STORED))).compiled().schedule();
    assertThat(schedule.steps()).filteredOn(Step.Switch.class::isInstance).hasSize(6);
    assertThat(schedule.architecture().sectorOf(Role.DATA).family()).isEqualTo(Sector.PATCH_BLOCKS);
  }

  @Test
  void anUnknownInstructionIsRefusedWithItsPlace() throws IOException {
    String text = Files.readString(STORED).replaceFirst("\"switch\"", "\"swatch\"");
    assertThatThrownBy(() -> ScheduleParser.parse(Source.of("f", text)))
        .isInstanceOf(InputException.class)
        .hasMessage("f:17:7: unknown instruction 'swatch'");
  }
}
