<sst><si><r><t>r_x0079_</t></r><r><t xml:space="preserve">e </t></r><rPh><t>rai</t></rPh></si></sst>
