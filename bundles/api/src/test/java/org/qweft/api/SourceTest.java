package org.qweft.api;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.charset.Charset;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SourceTest {
  @ParameterizedTest
  @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE", "UTF-32LE", "UTF-32BE"})
  void aMarkNamesTheEncodingAndIsNoPartOfTheText(String charset) {
    byte[] saved = "\uFEFFrz(\u03c0) q;\r\nh q;\r".getBytes(Charset.forName(charset));
    assertThat(new Source("f", saved, null).text()).isEqualTo("rz(\u03c0) q;\nh q;\n");
  }

  @Test
  void anErrorNamesItsLineAndColumn() {
    assertThat(Source.of("f", "ab\r\ncd").error(4, "no")).hasMessage("f:2:2: no");
  }
}
