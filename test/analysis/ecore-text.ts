const STRING = 'ecore:EDataType http://www.eclipse.org/emf/2002/Ecore#//EString';

/**
 * An `.ecore` file from lines such as `Order < Entity: total, buyer -> Customer`. A feature can end in XML
 * attributes, and a line that starts with `<` is taken as it is.
 */
export function ecore(...classes: string[]): string {
  const lines = classes.flatMap((line) => {
    if (line.startsWith('<')) return `  ${line}`;
    const [, name, supertype, list] = /^(\w+)(?: < (\w+))?(?:: (.*))?$/.exec(line)!;
    const head = `  <eClassifiers xsi:type="ecore:EClass" name="${name}"${supertype ? ` eSuperTypes="#//${supertype}"` : ''}`;
    const features = (list?.split(', ') ?? []).map((feature) => {
      const [, own, target, rest] = /^(\S+)(?: -> (\w+))?(.*)$/.exec(feature)!;
      const [kind, type] = target ? ['EReference', `#//${target}`] : ['EAttribute', STRING];
      return `    <eStructuralFeatures xsi:type="ecore:${kind}" name="${own}"${rest} eType="${type}"/>`;
    });
    return features.length === 0 ? `${head}/>` : [`${head}>`, ...features, '  </eClassifiers>'];
  });
  return `<?xml version="1.0" encoding="UTF-8"?>
<ecore:EPackage xmi:version="2.0" xmlns:xmi="http://www.omg.org/XMI" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
    xmlns:ecore="http://www.eclipse.org/emf/2002/Ecore" name="shop" nsURI="urn:shop" nsPrefix="shop">
${lines.join('\n')}
</ecore:EPackage>
`;
}
