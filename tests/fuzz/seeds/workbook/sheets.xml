<workbook><workbookPr date1904="1"/><sheets><sheet name="one" r:id="a"/><sheet name="two" state="hidden" r:id="a"/></sheets></workbook>
