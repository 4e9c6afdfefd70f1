<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
    xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>org.qweft</groupId>
    <artifactId>qweft</artifactId>
    <version>0.1.0</version>
    <relativePath>../../pom.xml</relativePath>
  </parent>
  <artifactId>qweft-bloqade</artifactId>
  <description>Writes atom moves as a bloqade-shuttle kernel. It uses only what any plugin may.</description>

  <dependencies>
    <dependency>
      <groupId>org.qweft</groupId>
      <artifactId>qweft-api</artifactId>
      <version>${project.version}</version>
    </dependency>
  </dependencies>
</project>
