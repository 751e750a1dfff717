Register-ArgumentCompleter -Native -CommandName gitquarry -ScriptBlock {
    param($current, $ast, $cursor)
    $table = @{
@TABLE@
    }
    $valued = '@VALUED@' -split ' '
    $route = ''
    $flag = ''
    foreach ($element in $ast.CommandElements | Select-Object -Skip 1) {
        if ($element.Extent.EndOffset -ge $cursor) { break }
        $word = $element.Extent.Text
        if ($flag) {
            $flag = ''
        } elseif ($valued -contains $word) {
            $flag = $word
        } elseif (($table["${route}:"] -split ' ') -contains $word) {
            $route += " $word"
        }
    }
    if (-not $flag -and $current.StartsWith('-')) { $flag = '-' }
    $table["${route}:${flag}"] -split ' ' | Where-Object { $_ -and $_.StartsWith($current) } | ForEach-Object {
        [System.Management.Automation.CompletionResult]::new($_, $_, 'ParameterValue', $_)
    }
}
