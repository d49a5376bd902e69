<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform"
    xmlns:m="http://www.loc.gov/MARC21/slim" xmlns:z="http://indexdata.com/zebra-2.0">
  <xsl:template match="/m:record">
    <z:record z:id="{normalize-space(m:controlfield[@tag='001'])}">
      <z:index name="id:w"><xsl:value-of select="m:controlfield[@tag='001']"/></z:index>
      <z:index name="language:w"><xsl:value-of select="substring(m:controlfield[@tag='008'], 36, 3)"/></z:index>
      <xsl:apply-templates select="m:datafield"/>
    </z:record>
  </xsl:template>
  <xsl:template match="m:datafield">
    <xsl:variable name="index">
      <xsl:choose>
        <xsl:when test="@tag='010'">lccn</xsl:when>
        <xsl:when test="@tag='020'">isbn</xsl:when>
        <xsl:when test="@tag='245' or @tag='246'">title</xsl:when>
        <xsl:when test="contains('100 110 111 400 410 411 700 710 711', @tag)">name</xsl:when>
        <xsl:otherwise>other</xsl:otherwise>
      </xsl:choose>
    </xsl:variable>
    <z:index name="any:w {$index}:w">
      <xsl:for-each select="m:subfield"><xsl:value-of select="concat(., ' ')"/></xsl:for-each>
    </z:index>
  </xsl:template>
</xsl:stylesheet>
