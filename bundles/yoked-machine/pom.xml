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
  <artifactId>qweft-yoked-machine</artifactId>
  <description>Yoked surface codes as the store beside a cache of patches.</description>

  <dependencies>
    <dependency>
      <groupId>org.qweft</groupId>
      <artifactId>qweft-beats</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>org.qweft</groupId>
      <artifactId>qweft-simulator</artifactId>
      <version>${project.version}</version>
      <scope>test</scope>
    </dependency>
  </dependencies>
</project>
