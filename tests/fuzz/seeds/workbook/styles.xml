<styleSheet><numFmts><numFmt numFmtId="164" formatCode="#,##0.00\ &quot;kg&quot;_);[Red][$€-407]d/m"/></numFmts><cellXfs><xf/><xf numFmtId="14"/><xf numFmtId="164"/></cellXfs></styleSheet>
