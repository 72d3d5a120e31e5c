<row r="1"><c r="A1" t="inlineStr"><is><t>date</t></is></c><c t="s"><v>0</v></c><c t="s"><v>1</v></c></row><row r="3"><c s="1"><v>45322.5</v></c><c><v>1.125</v></c><c><f>1+1</f><v>2</v></c></row>
